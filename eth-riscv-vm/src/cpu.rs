//! The state of the hart, which both engines work on.

use crate::register::Registers;
use eth_riscv_syscalls::memory_map::{CODE_PAGE_SIZE, MAX_CODE_SIZE};

/// No atomic can name this address, as it is not aligned.
pub(crate) const NO_RESERVATION: u64 = u64::MAX;

pub(crate) const MOST_PAGES: usize = (MAX_CODE_SIZE / CODE_PAGE_SIZE) as usize;

#[repr(C)]
pub(crate) struct Cpu {
    pub(crate) registers: Registers,
    /// For each page of the program's code, whether this frame has paid for it.
    pub(crate) paid_pages: [bool; MOST_PAGES],
    /// The address of the latest `lr`.
    pub(crate) reservation: u64,
    pub(crate) native: crate::compiler::NativeState,
}

impl Default for Cpu {
    fn default() -> Self {
        Self {
            registers: Registers::default(),
            paid_pages: [false; _],
            reservation: NO_RESERVATION,
            native: Default::default(),
        }
    }
}
