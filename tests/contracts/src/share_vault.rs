//! A vault that converts between assets and shares in 512 bits, with ruint's conversions that panic.
//! It has no twin.

use eth_riscv_runtime::call::send_ether;
use eth_riscv_runtime::prelude::*;
use eth_riscv_runtime::primitives::U512;

#[derive(Event)]
pub struct SharesBought {
    #[indexed]
    pub account: Address,
    pub assets: U256,
    pub shares: U256,
}

#[storage]
pub struct ShareVault {
    total_assets: Slot<U256>,
    total_shares: Slot<U256>,
    shares: Mapping<Address, Slot<U256>>,
}

#[contract]
impl ShareVault {
    #[constructor]
    pub fn init(&mut self, assets: U256, shares: U256) {
        self.total_assets.set(assets);
        self.total_shares.set(shares);
    }

    #[payable]
    pub fn deposit(&mut self) -> U256 {
        let (account, assets) = (msg_sender(), msg_value());
        let shares = self.convert_to_shares(assets);
        assert!(shares > U256::ZERO, "too little for a share");
        self.total_assets.increase(assets);
        self.total_shares.increase(shares);
        self.shares.entry_mut(account).increase(shares);
        emit(SharesBought {
            account,
            assets,
            shares,
        });
        shares
    }

    pub fn redeem(&mut self, shares: U256) -> Result<U256, CallError> {
        let (account, assets) = (msg_sender(), self.convert_to_assets(shares));
        self.shares.entry_mut(account).decrease(shares);
        self.total_shares.decrease(shares);
        self.total_assets.decrease(assets);
        send_ether(self, account, assets)?;
        Ok(assets)
    }

    pub fn convert_to_shares(&self, assets: U256) -> U256 {
        mul_div(assets, self.total_shares.get(), self.total_assets.get())
    }

    pub fn convert_to_assets(&self, shares: U256) -> U256 {
        mul_div(shares, self.total_assets.get(), self.total_shares.get())
    }
}

fn mul_div(a: U256, b: U256, divisor: U256) -> U256 {
    (U512::from(a) * U512::from(b) / U512::from(divisor)).to()
}
