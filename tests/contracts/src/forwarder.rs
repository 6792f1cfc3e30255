//! A proxy: it runs another contract's code for every call.

use eth_riscv_runtime::{call::RawCall, env::msg_data, prelude::*, storage::raw};

/// ERC-1967's slot for the implementation.
const SLOT: U256 = uint!(0x360894a13ba1a3210667c828492db98dca3e2076cc3735a920a3ca505d382bbc_U256);

#[storage]
pub struct Forwarder;

#[contract]
impl Forwarder {
    #[constructor]
    pub fn init(&mut self, implementation: Address) {
        raw::store(self, SLOT, implementation.into_word().into());
    }

    #[fallback]
    #[payable]
    pub fn forward(&mut self) -> Result<Bytes, CallError> {
        let implementation = Address::from_word(raw::load(self, SLOT).into());
        Ok(RawCall::new(implementation, &msg_data())
            .delegate_call(self)?
            .into())
    }
}
