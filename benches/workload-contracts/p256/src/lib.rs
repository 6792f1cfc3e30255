//! The `p256` workload as a contract.

#![no_std]
#![forbid(unsafe_code)]

use eth_riscv_runtime::prelude::*;

#[storage]
pub struct P256;

#[contract]
impl P256 {
    /// The workload's answer, which is empty if the input is malformed.
    pub fn run(input: Bytes) -> Bytes {
        workloads::p256::run(&input).unwrap_or_default().into()
    }
}
