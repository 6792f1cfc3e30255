//! A counter for each signer.

use eth_riscv_runtime::error;
use eth_riscv_runtime::prelude::v2::*;

/// A signature has a nonce that is not its signer's next.
#[derive(Debug, Error)]
pub struct InvalidAccountNonce {
    /// The signer.
    pub account: Address,
    /// The nonce that it should have had.
    pub current_nonce: U256,
}

/// Numbers each account's signatures, so that each is used once, and in order.
#[storage]
pub struct Nonces {
    nonces: Mapping<Address, Slot<U256>>,
}

#[component]
impl Nonces {
    /// The nonce that the next signature of `owner` must have.
    pub fn nonces(&self, owner: Address) -> U256 {
        error::declare::<InvalidAccountNonce>();
        self.nonces.get(owner)
    }
}

/// For the embedder. None of these is exposed.
impl Nonces {
    /// Uses up the next nonce of `owner`, and gives it, to put in the message.
    pub fn use_nonce(&mut self, owner: Address) -> U256 {
        let mut slot = self.nonces.entry_mut(owner);
        let nonce = slot.get();
        slot.set(nonce + 1);
        nonce
    }

    /// Uses up the next nonce of `account`, and reverts with [`InvalidAccountNonce`] unless that is
    /// `nonce`.
    pub fn use_checked_nonce(&mut self, account: Address, nonce: U256) -> Result {
        let current_nonce = self.use_nonce(account);
        require(
            nonce == current_nonce,
            InvalidAccountNonce {
                account,
                current_nonce,
            },
        )
    }
}
