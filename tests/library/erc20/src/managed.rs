//! A burnable, capped and pausable token, which its owner mints.

use eth_riscv_runtime::prelude::v2::*;
use r55_components::v2::{Erc20, Erc20Burnable, Erc20Capped, Erc20Pausable, Ownable, Pausable};

#[storage]
pub struct ManagedToken {
    #[embed]
    token: Erc20<Self>,
    #[embed]
    burnable: Erc20Burnable<Self>,
    #[embed]
    capped: Erc20Capped<Self>,
    #[embed]
    pausable: Pausable<Self>,
    #[embed]
    stops_token: Erc20Pausable<Self>,
    #[embed]
    ownable: Ownable<Self>,
}

#[contract]
impl ManagedToken {
    #[constructor]
    pub fn init(&mut self, cap: U256) -> Result {
        self.token.init("Managed", "MGD")?;
        self.capped.init(cap)?;
        self.ownable.init(msg_sender())
    }

    pub fn mint(&mut self, to: Address, value: U256) -> Result {
        self.ownable.only_owner()?;
        self.token.mint(to, value)
    }

    pub fn pause(&mut self) -> Result {
        self.ownable.only_owner()?;
        self.pausable.pause()
    }

    pub fn unpause(&mut self) -> Result {
        self.ownable.only_owner()?;
        self.pausable.unpause()
    }
}
