//! A proxy, a token to put behind it, and the slots of ERC-1967.

use eth_riscv_runtime::prelude::v2::*;
use r55_components::v2::upgrades::erc1967;
use r55_components::v2::{Erc20, Erc1967Proxy, Initializable, Ownable, Uups};

#[storage]
pub struct StandardProxy {
    #[embed]
    proxy: Erc1967Proxy<Self>,
}

#[contract]
impl StandardProxy {
    #[constructor]
    #[payable]
    pub fn init(&mut self, implementation: Address, data: Bytes) -> Result {
        self.proxy.init(implementation, &data)
    }
}

#[storage]
pub struct UupsCoin {
    #[embed]
    initializable: Initializable,
    #[embed]
    #[slot(erc7201("openzeppelin.storage.ERC20"))]
    token: Erc20<Self>,
    #[embed]
    #[slot(erc7201("openzeppelin.storage.Ownable"))]
    ownable: Ownable<Self>,
    #[embed]
    uups: Uups<Self>,
    fee: Slot<u64>,
    limit: Slot<u64>,
}

#[contract]
impl UupsCoin {
    #[constructor]
    pub fn init(&mut self) -> Result {
        self.uups.init();
        self.initializable.disable()
    }

    pub fn initialize(&mut self, supply: U256) -> Result {
        Initializable::initializer(self, |this| {
            this.token.init("Coin", "COIN")?;
            this.ownable.init(msg_sender())?;
            this.token.mint(msg_sender(), supply)
        })
    }

    #[payable]
    pub fn migrate(&mut self, version: u64, added_fee: u64) -> Result {
        self.ownable.only_owner()?;
        Initializable::reinitializer(self, version, |this| {
            this.fee.increase(added_fee);
            this.limit.set(1000);
            Ok(())
        })
    }

    pub fn terms(&self) -> (u64, u64) {
        (self.fee.get(), self.limit.get())
    }

    #[overrides(Uups::authorize_upgrade)]
    fn authorize_upgrade(&mut self, _new_implementation: Address) -> Result {
        self.ownable.only_owner()
    }
}

#[storage]
pub struct ProxySlots {}

#[contract]
impl ProxySlots {
    #[payable]
    pub fn upgrade(&mut self, implementation: Address, data: Bytes) -> Result {
        erc1967::upgrade_to_and_call(self, implementation, &data)
    }

    #[payable]
    pub fn upgrade_beacon(&mut self, beacon: Address, data: Bytes) -> Result {
        erc1967::upgrade_beacon_to_and_call(self, beacon, &data)
    }

    pub fn change_admin(&mut self, admin: Address) -> Result {
        erc1967::change_admin(self, admin)
    }

    pub fn slots(&self) -> (Address, Address, Address) {
        (
            erc1967::implementation(self),
            erc1967::admin(self),
            erc1967::beacon(self),
        )
    }
}
