//! The guide's vault.

use eth_riscv_runtime::prelude::v2::*;
use r55_components::v2::{Erc20, Erc4626};

#[storage]
pub struct PlainVault {
    #[embed]
    shares: Erc20<Self>,
    #[embed]
    vault: Erc4626<Self>,
}

#[contract]
impl PlainVault {
    #[constructor]
    pub fn init(&mut self, asset: Address) -> Result {
        self.shares.init("Vault", "VLT")?;
        self.vault.init(asset)
    }
}
