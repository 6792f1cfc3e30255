//! The `ed25519` workload as a contract.

#![no_std]
#![forbid(unsafe_code)]

use eth_riscv_runtime::prelude::*;

#[storage]
pub struct Ed25519;

#[contract]
impl Ed25519 {
    /// The workload's answer, which is empty if the input is malformed.
    pub fn run(input: Bytes) -> Bytes {
        workloads::ed25519::run(&input).unwrap_or_default().into()
    }
}
