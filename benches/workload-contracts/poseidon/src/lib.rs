//! The `poseidon` workload as a contract.

#![no_std]
#![forbid(unsafe_code)]

use eth_riscv_runtime::prelude::*;

#[storage]
pub struct Poseidon;

#[contract]
impl Poseidon {
    /// The workload's answer, which is empty if the input is malformed.
    pub fn run(input: Bytes) -> Bytes {
        workloads::poseidon::run(&input).unwrap_or_default().into()
    }
}
