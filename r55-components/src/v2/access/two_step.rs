//! Ownership that the new owner has to accept.

use eth_riscv_runtime::prelude::v2::*;

use super::{Ownable, OwnableError::OwnableUnauthorizedAccount};

/// The owner named a successor.
#[derive(Event)]
pub struct OwnershipTransferStarted {
    /// The owner, who stays so until the offer is accepted.
    #[indexed]
    pub previous_owner: Address,
    /// Zero if an offer was withdrawn.
    #[indexed]
    pub new_owner: Address,
}

/// Makes `transferOwnership` an offer, so that a mistyped address cannot lose the contract.
///
/// Embed it after [`Ownable`]. `renounceOwnership` still takes effect at once.
#[storage]
pub struct Ownable2Step<C> {
    pending_owner: Slot<Address>,
}

#[component]
impl<C: Contract> Ownable2Step<C> {
    /// Who may accept the ownership, or zero if nobody may.
    #[hook]
    pub fn pending_owner(&self) -> Address {
        self.pending_owner.get()
    }

    /// Makes the caller the owner. Only the pending owner can.
    ///
    /// Reverts with `OwnableUnauthorizedAccount` for any other caller.
    #[hook]
    pub fn accept_ownership(&mut self) -> Result {
        let account = msg_sender();
        require(
            account == self.pending_owner(),
            OwnableUnauthorizedAccount { account },
        )?;
        self.sibling_mut::<Ownable<C>>().set_owner(account)
    }

    #[overrides(Ownable::transfer_ownership)]
    fn transfer_ownership(&mut self, new_owner: Address) -> Result {
        self.sibling::<Ownable<C>>().only_owner()?;
        self.pending_owner.set(new_owner);
        // The caller is the owner, which saves reading that again.
        emit(OwnershipTransferStarted {
            previous_owner: msg_sender(),
            new_owner,
        });
        Ok(())
    }

    #[overrides(Ownable::set_owner)]
    fn set_owner(&mut self, new_owner: Address) -> Result {
        self.pending_owner.set(Address::ZERO);
        super.set_owner(new_owner)
    }
}
