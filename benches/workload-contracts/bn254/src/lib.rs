//! The `bn254` workload as a contract.

#![no_std]
#![forbid(unsafe_code)]

use eth_riscv_runtime::prelude::*;

#[storage]
pub struct Bn254;

#[contract]
impl Bn254 {
    /// The workload's answer, which is empty if the input is malformed.
    pub fn run(input: Bytes) -> Bytes {
        workloads::bn254::run(&input).unwrap_or_default().into()
    }
}
