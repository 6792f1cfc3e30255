//! Contracts that log which of `receive` and `fallback` a call reached.

use eth_riscv_runtime::env::msg_data;
use eth_riscv_runtime::prelude::*;

#[derive(Event)]
pub struct Knocked {
    pub at_fallback: bool,
    pub data: Bytes,
}

fn knock(at_fallback: bool) {
    let data = msg_data().into();
    emit(Knocked { at_fallback, data });
}

#[storage]
pub struct BothDoors {}

#[contract]
impl BothDoors {
    #[receive]
    fn on_ether(&mut self) {
        knock(false);
    }

    #[fallback]
    fn on_unknown(&mut self) {
        knock(true);
    }
}

#[storage]
pub struct FallbackDoor {}

#[contract]
impl FallbackDoor {
    #[fallback]
    #[payable]
    fn on_unknown(&mut self) {
        knock(true);
    }
}
