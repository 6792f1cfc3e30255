//! A vault that replaces its hooks.

use eth_riscv_runtime::prelude::v2::*;
use r55_components::v2::{Erc20, Erc4626};

/// It has a limit on its assets, keeps a tenth of what is redeemed, and counts entries and exits.
#[storage]
pub struct LimitedVault {
    #[embed]
    shares: Erc20<Self>,
    #[embed]
    vault: Erc4626<Self>,
    entries: Slot<u64>,
    exits: Slot<u64>,
    offset: Immutable<u8>,
}

#[contract]
impl LimitedVault {
    #[constructor]
    pub fn init(&mut self, asset: Address, offset: u8) -> Result {
        self.offset.set(offset);
        self.shares.init("Limited", "LTD")?;
        self.vault.init(asset)
    }

    #[overrides(Erc4626::decimals_offset)]
    fn decimals_offset(&self) -> u8 {
        self.offset.get()
    }

    #[overrides(Erc4626::max_deposit)]
    fn max_deposit(&self, _: Address) -> Result<U256> {
        Ok(U256::from(u128::MAX).saturating_sub(self.vault.total_assets()?))
    }

    #[overrides(Erc4626::max_mint)]
    fn max_mint(&self, receiver: Address) -> Result<U256> {
        self.vault
            .preview_deposit(self.vault.max_deposit(receiver)?)
    }

    #[overrides(Erc4626::preview_redeem)]
    fn preview_redeem(&self, shares: U256) -> Result<U256> {
        let assets = super.preview_redeem(shares)?;
        Ok(assets - assets / 10)
    }

    #[overrides(Erc4626::enter)]
    fn enter(&mut self, sender: Address, owner: Address, assets: U256, shares: U256) -> Result {
        self.entries.increase(1);
        super.enter(sender, owner, assets, shares)
    }

    #[overrides(Erc4626::transfer_out)]
    fn transfer_out(&mut self, to: Address, assets: U256) -> Result {
        self.exits.increase(1);
        super.transfer_out(to, assets)
    }
}
