//! The `order-book` workload as a contract.

#![no_std]
#![forbid(unsafe_code)]

use eth_riscv_runtime::prelude::*;

#[storage]
pub struct OrderBook;

#[contract]
impl OrderBook {
    /// The workload's answer, which is empty if the input is malformed.
    pub fn run(input: Bytes) -> Bytes {
        workloads::order_book::run(&input)
            .unwrap_or_default()
            .into()
    }
}
