//! One account with special rights.

use eth_riscv_runtime::prelude::v2::*;

use crate::ownable::OwnableError::*;
pub use crate::ownable::{OwnableError, OwnershipTransferred};
use crate::v2::only_initializing;

/// An owner, who can hand the role on or give it up.
#[storage]
pub struct Ownable<C> {
    owner: Slot<Address>,
}

#[component]
impl<C: Contract> Ownable<C> {
    /// The owner, or zero if there is none.
    #[hook]
    pub fn owner(&self) -> Address {
        self.owner.get()
    }

    /// Hands the role on. Only the owner can.
    ///
    /// Reverts with `OwnableUnauthorizedAccount` for any other caller, and `OwnableInvalidOwner` if
    /// the new owner is zero. With `Ownable2Step`, zero cancels a pending transfer instead.
    #[hook]
    pub fn transfer_ownership(&mut self, new_owner: Address) -> Result {
        self.only_owner()?;
        self.set_nonzero_owner(new_owner)
    }

    /// Leaves the contract with no owner. Only the owner can.
    ///
    /// Reverts with `OwnableUnauthorizedAccount` for any other caller.
    #[hook]
    pub fn renounce_ownership(&mut self) -> Result {
        self.only_owner()?;
        self.set_owner(Address::ZERO)
    }
}

/// For the embedder. None of these is exposed.
impl<C: Contract> Ownable<C> {
    /// Sets the first owner.
    ///
    /// Reverts outside a constructor or an initialiser, and with `OwnableInvalidOwner` if `owner`
    /// is zero.
    pub fn init(&mut self, owner: Address) -> Result {
        only_initializing(self)?;
        self.set_nonzero_owner(owner)
    }

    /// Reverts unless the caller is the owner. To allow others too, compare with [`owner`](Self::owner):
    /// this never returns an `Err` to test.
    ///
    /// The error is `OwnableUnauthorizedAccount`.
    pub fn only_owner(&self) -> Result {
        let account = msg_sender();
        require(
            account == self.owner(),
            OwnableUnauthorizedAccount { account },
        )
    }

    /// Every change of owner goes through this. **It does not look at who calls.**
    ///
    /// Only an override can make it revert.
    #[hook]
    pub fn set_owner(&mut self, new_owner: Address) -> Result {
        let previous_owner = self.owner.get();
        self.owner.set(new_owner);
        emit(OwnershipTransferred {
            previous_owner,
            new_owner,
        });
        Ok(())
    }

    fn set_nonzero_owner(&mut self, owner: Address) -> Result {
        require(!owner.is_zero(), OwnableInvalidOwner { owner })?;
        self.set_owner(owner)
    }
}
