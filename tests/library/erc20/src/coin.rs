//! The guide's token with permit and a cap.

use eth_riscv_runtime::prelude::v2::*;
use r55_components::v2::{Erc20, Erc20Capped, Erc20Permit};

#[storage]
pub struct CappedCoin {
    #[embed]
    token: Erc20<Self>,
    #[embed]
    capped: Erc20Capped<Self>,
    #[embed]
    permit: Erc20Permit<Self>,
}

#[contract]
impl CappedCoin {
    #[constructor]
    pub fn init(&mut self, supply: U256, cap: U256) -> Result {
        self.token.init("Coin", "COIN")?;
        self.capped.init(cap)?;
        self.permit.init("Coin")?;
        self.token.mint(msg_sender(), supply)
    }
}
