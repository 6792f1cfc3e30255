//! What `MemoryProbe` does, in a package that asks for fast code.

#![no_std]
#![forbid(unsafe_code)]

use eth_riscv_runtime::prelude::*;
use sdk_probe::memory::MemoryProbe;

#[storage]
pub struct FastMemoryProbe;

#[contract]
impl FastMemoryProbe {
    pub fn sweep(len: u16) -> [B256; 4] {
        MemoryProbe::sweep(len)
    }

    pub fn churn(seed: u64) -> B256 {
        MemoryProbe::churn(seed)
    }
}
