//! A collection of non-fungible tokens that its owner can mint.
//!
//! Its ABI and storage slots are those of OpenZeppelin 5's `ERC721, Ownable`.

#![no_std]
#![forbid(unsafe_code)]

use eth_riscv_runtime::prelude::v2::*;
use r55_components::v2::{Erc165, Erc721, Ownable};

#[storage]
pub struct ERC721 {
    #[embed]
    interfaces: Erc165<Self>,
    #[embed]
    tokens: Erc721<Self>,
    #[embed]
    ownable: Ownable<Self>,
}

#[contract]
impl ERC721 {
    #[constructor]
    pub fn init(&mut self, owner: Address) -> Result {
        self.tokens.init("R55 NFT", "RNFT")?;
        self.ownable.init(owner)
    }

    pub fn mint(&mut self, to: Address, token_id: U256) -> Result {
        self.ownable.only_owner()?;
        self.tokens.mint(to, token_id)
    }
}
