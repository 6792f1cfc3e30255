//! One account with special rights.

use eth_riscv_runtime::prelude::*;

use OwnableError::*;

/// The owner changed.
#[derive(Event)]
pub struct OwnershipTransferred {
    /// Zero at deployment.
    #[indexed]
    pub previous_owner: Address,
    /// Zero if ownership was renounced.
    #[indexed]
    pub new_owner: Address,
}

/// Why [`Ownable`] refused.
#[derive(Debug, Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants say what their fields are")]
pub enum OwnableError {
    /// The caller, `account`, is not the owner.
    OwnableUnauthorizedAccount { account: Address },
    /// The new `owner` is the zero address.
    OwnableInvalidOwner { owner: Address },
}

/// An owner, who can hand the role on or give it up.
#[storage]
pub struct Ownable {
    owner: Slot<Address>,
}

#[component]
impl Ownable {
    /// The owner, or zero if there is none.
    pub fn owner(&self) -> Address {
        self.owner.get()
    }

    /// Hands the role on. Only the owner can.
    ///
    /// Fails with `OwnableUnauthorizedAccount` for any other caller, and `OwnableInvalidOwner` if
    /// the new owner is zero.
    pub fn transfer_ownership(&mut self, new_owner: Address) -> Result<(), OwnableError> {
        self.only_owner()?;
        self.init(new_owner)
    }

    /// Leaves the contract with no owner. Only the owner can.
    ///
    /// Fails with `OwnableUnauthorizedAccount` for any other caller.
    pub fn renounce_ownership(&mut self) -> Result<(), OwnableError> {
        self.only_owner()?;
        self.set_owner(Address::ZERO);
        Ok(())
    }
}

/// For the embedder. None of these is exposed.
impl Ownable {
    /// Sets the owner, whoever calls. The constructor should.
    ///
    /// Fails with `OwnableInvalidOwner` if `owner` is zero.
    pub fn init(&mut self, owner: Address) -> Result<(), OwnableError> {
        if owner.is_zero() {
            return Err(OwnableInvalidOwner { owner });
        }
        self.set_owner(owner);
        Ok(())
    }

    /// Fails unless the caller is the owner.
    ///
    /// The error is `OwnableUnauthorizedAccount`.
    pub fn only_owner(&self) -> Result<(), OwnableError> {
        let account = msg_sender();
        if account != self.owner() {
            return Err(OwnableUnauthorizedAccount { account });
        }
        Ok(())
    }

    fn set_owner(&mut self, new_owner: Address) {
        let previous_owner = self.owner();
        self.owner.set(new_owner);
        emit(OwnershipTransferred {
            previous_owner,
            new_owner,
        });
    }
}
