//! A token that its owner mints.

use eth_riscv_runtime::prelude::v2::*;
use r55_components::v2::{Erc20, Ownable};

#[storage]
pub struct Points {
    #[embed]
    token: Erc20<Self>,
    #[embed]
    ownable: Ownable<Self>,
}

#[contract]
impl Points {
    #[constructor]
    pub fn init(&mut self, owner: Address) -> Result {
        self.token.init("Points", "PTS")?;
        self.ownable.init(owner)
    }

    pub fn mint(&mut self, to: Address, amount: U256) -> Result {
        self.ownable.only_owner()?;
        self.token.mint(to, amount)
    }

    /// What each would get if the supply were split among so many holders.
    pub fn fair_share(&self, holders: U256) -> U256 {
        self.token.total_supply() / holders
    }
}
