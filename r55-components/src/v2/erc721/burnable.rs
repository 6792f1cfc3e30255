//! Holders destroying their tokens.

use eth_riscv_runtime::prelude::v2::*;

use super::Erc721;

/// Lets whoever may move a token of an [`Erc721`] destroy it. It takes no storage.
#[storage]
pub struct Erc721Burnable<C> {}

#[component]
impl<C: Contract> Erc721Burnable<C> {
    /// Destroys a token that the caller holds or is approved for.
    ///
    /// Reverts with `ERC721NonexistentToken` if the token does not exist, and
    /// `ERC721InsufficientApproval` for any other caller.
    pub fn burn(&mut self, token_id: U256) -> Result {
        let mut tokens = self.sibling_mut::<Erc721<C>>();
        tokens.update(Address::ZERO, token_id, msg_sender())?;
        Ok(())
    }
}
