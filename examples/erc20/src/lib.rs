//! An ERC-20 token that its owner can mint.
//!
//! Its ABI and storage slots are those of OpenZeppelin 5's `ERC20, Ownable`.

#![no_std]
#![forbid(unsafe_code)]

use eth_riscv_runtime::prelude::*;
use r55_components::{Erc20, Erc20Error, Ownable, OwnableError};

#[derive(Debug, Error)]
pub enum TokenError {
    #[error(transparent)]
    Erc20(Erc20Error),
    #[error(transparent)]
    Ownable(OwnableError),
}

#[storage]
pub struct ERC20 {
    #[embed]
    token: Erc20,
    #[embed]
    ownable: Ownable,
}

#[contract]
impl ERC20 {
    #[constructor]
    pub fn init(&mut self, owner: Address) -> Result<(), OwnableError> {
        self.token.init("R55 Token", "R55");
        self.ownable.init(owner)
    }

    pub fn mint(&mut self, to: Address, amount: U256) -> Result<(), TokenError> {
        self.ownable.only_owner()?;
        Ok(self.token.mint(to, amount)?)
    }
}
