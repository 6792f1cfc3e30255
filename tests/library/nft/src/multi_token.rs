//! ERC-1155 alone, and with what an embedder can reach. Anyone may do anything.

use eth_riscv_runtime::prelude::v2::*;
use r55_components::v2::{Erc165, Erc1155};

#[storage]
pub struct PlainMultiToken {
    #[embed]
    interfaces: Erc165<Self>,
    #[embed]
    tokens: Erc1155<Self>,
}

#[contract]
impl PlainMultiToken {
    #[constructor]
    pub fn init(&mut self) -> Result {
        self.tokens.init("ipfs://plain/{id}")
    }

    pub fn mint(&mut self, to: Address, id: U256, value: U256, data: Bytes) -> Result {
        self.tokens.mint(to, id, value, data)
    }
}

#[storage]
pub struct OpenMultiToken {
    #[embed]
    interfaces: Erc165<Self>,
    #[embed]
    tokens: Erc1155<Self>,
    /// Counts the hook's calls and kinds, so that a path around it would show in storage.
    updates: Slot<U256>,
}

#[contract]
impl OpenMultiToken {
    #[constructor]
    pub fn init(&mut self) -> Result {
        self.tokens.init("ipfs://open/{id}")
    }

    pub fn mint(&mut self, to: Address, id: U256, value: U256, data: Bytes) -> Result {
        self.tokens.mint(to, id, value, data)
    }

    pub fn mint_batch(
        &mut self,
        to: Address,
        ids: Vec<U256>,
        values: Vec<U256>,
        data: Bytes,
    ) -> Result {
        self.tokens.mint_batch(to, ids, values, data)
    }

    pub fn burn(&mut self, from: Address, id: U256, value: U256) -> Result {
        self.tokens.burn(from, id, value)
    }

    pub fn burn_batch(&mut self, from: Address, ids: Vec<U256>, values: Vec<U256>) -> Result {
        self.tokens.burn_batch(from, &ids, &values)
    }

    pub fn set_template(&mut self, template: SolString) {
        self.tokens.set_uri(template);
    }

    #[overrides(Erc1155::update)]
    fn update(&mut self, from: Address, to: Address, ids: &[U256], values: &[U256]) -> Result {
        self.updates.increase(U256::from(ids.len()) + 1);
        super.update(from, to, ids, values)
    }
}
