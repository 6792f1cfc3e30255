//! A collection of non-fungible tokens that its owner can mint.
//!
//! Its ABI and storage slots are those of OpenZeppelin 5's `ERC721, Ownable`.

#![no_std]
#![forbid(unsafe_code)]

use eth_riscv_runtime::prelude::*;
use r55_components::{Erc721, Erc721Error, Ownable, OwnableError};

#[derive(Debug, Error)]
pub enum MintError {
    #[error(transparent)]
    Erc721(Erc721Error),
    #[error(transparent)]
    Ownable(OwnableError),
}

#[storage]
pub struct ERC721 {
    #[embed]
    tokens: Erc721,
    #[embed]
    ownable: Ownable,
}

#[contract]
impl ERC721 {
    #[constructor]
    pub fn init(&mut self, owner: Address) -> Result<(), OwnableError> {
        self.tokens.init("R55 NFT", "RNFT");
        self.ownable.init(owner)
    }

    pub fn mint(&mut self, to: Address, token_id: U256) -> Result<(), MintError> {
        self.ownable.only_owner()?;
        Ok(self.tokens.mint(to, token_id)?)
    }
}
