//! An ERC-20 token that its owner can mint.
//!
//! Its ABI and storage slots are those of OpenZeppelin 5's `ERC20, Ownable`.

#![no_std]
#![forbid(unsafe_code)]

use eth_riscv_runtime::prelude::v2::*;
use r55_components::v2::{Erc20, Ownable};

#[storage]
pub struct ERC20 {
    #[embed]
    token: Erc20<Self>,
    #[embed]
    ownable: Ownable<Self>,
}

#[contract]
impl ERC20 {
    #[constructor]
    pub fn init(&mut self, owner: Address) -> Result {
        self.token.init("R55 Token", "R55")?;
        self.ownable.init(owner)
    }

    pub fn mint(&mut self, to: Address, amount: U256) -> Result {
        self.ownable.only_owner()?;
        self.token.mint(to, amount)
    }
}
