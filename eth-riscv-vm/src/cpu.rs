//! The state of the RISC-V hart (hardware thread), which the interpreter and the JITs share.

use crate::register::Registers;
use eth_riscv_syscalls::memory_map::{CODE_PAGE_SIZE, MAX_CODE_SIZE};

/// No atomic can name this address, as it is not aligned.
pub(crate) const NO_RESERVATION: u64 = u64::MAX;

pub(crate) const MOST_PAGES: usize = (MAX_CODE_SIZE / CODE_PAGE_SIZE) as usize;

/// Zen 5 forwards a store to a load if their displacements agree in the low ten bits, and starts again
/// when that was wrong. So that bounds checks are not taken for reads of registers, which can halve
/// the speed, this keeps what follows apart from the first 64 slots, modulo 1,024.
const GAP_BYTES: usize = 512;

#[repr(C)]
pub(crate) struct Cpu {
    pub(crate) registers: Registers,
    gap: [u8; GAP_BYTES],
    pub(crate) native: crate::compiler::NativeState,
    /// The address of the latest `lr`.
    pub(crate) reservation: u64,
    /// Whether any of `pages` is [`PageState::Unpaid`].
    pub(crate) has_unpaid_pages: bool,
    /// For each page of the program's code.
    pub(crate) pages: [PageState; MOST_PAGES],
}

/// How a frame stands with a page of code. Native code reads and writes these as bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum PageState {
    Unreached = 0,
    /// Optimised code has run on it, and the engine will pay for it when that returns.
    Unpaid = 1,
    Paid = 2,
}

impl Default for Cpu {
    fn default() -> Self {
        Self {
            registers: Registers::default(),
            gap: [0; _],
            native: Default::default(),
            reservation: NO_RESERVATION,
            has_unpaid_pages: false,
            pages: [PageState::Unreached; _],
        }
    }
}
