//! Tokens with permits.

use eth_riscv_runtime::prelude::v2::*;
use r55_components::v2::{Eip712, Erc20, Erc20Permit, Nonces, erc20::Erc2612};

#[storage]
pub struct PermitToken {
    #[embed]
    token: Erc20<Self>,
    #[embed]
    permit: Erc20Permit<Self>,
}

#[contract]
impl PermitToken {
    #[constructor]
    pub fn init(&mut self) -> Result {
        self.token.init("Permit Token", "PRM")?;
        self.permit.init("Permit Token")
    }

    pub fn mint(&mut self, to: Address, value: U256) -> Result {
        self.token.mint(to, value)
    }
}

/// It keeps its nonces where OpenZeppelin's upgradeable token does.
#[storage]
pub struct NamespacedPermitToken {
    #[embed]
    #[slot(erc7201("openzeppelin.storage.ERC20"))]
    token: Erc20<Self>,
    #[embed]
    eip712: Eip712,
    #[embed]
    #[slot(erc7201("openzeppelin.storage.Nonces"))]
    nonces: Nonces,
    #[embed]
    permit: Erc2612<Self>,
}

#[contract]
impl NamespacedPermitToken {
    #[constructor]
    pub fn init(&mut self) -> Result {
        self.eip712.init("Permit Token", "1")
    }
}
