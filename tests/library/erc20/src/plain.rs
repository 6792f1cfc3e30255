//! A token with no extension.

use eth_riscv_runtime::prelude::v2::*;
use r55_components::v2::Erc20;

#[storage]
pub struct PlainToken {
    #[embed]
    token: Erc20<Self>,
}

#[contract]
impl PlainToken {
    #[constructor]
    pub fn init(&mut self, supply: U256) -> Result {
        self.token.init("Plain", "PLN")?;
        self.token.mint(msg_sender(), supply)
    }
}
