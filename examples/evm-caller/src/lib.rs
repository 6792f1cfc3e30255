//! Calls a Solidity contract. If that reverts, so does this, with the same data.

#![no_std]
#![forbid(unsafe_code)]

use eth_riscv_runtime::prelude::v2::*;

/// A contract that keeps one number.
#[interface]
pub trait Store {
    fn set(&mut self, value: U256);
    fn get(&self) -> U256;
}

#[storage]
pub struct EvmCaller;

#[contract]
impl EvmCaller {
    pub fn set_value(&mut self, target: Address, value: U256) -> Result {
        Ok(Store::at(target).set(value).with_ctx(self)?)
    }

    pub fn get_value(&self, target: Address) -> Result<U256> {
        Ok(Store::at(target).get().with_ctx(self)?)
    }
}
