//! Storage by slot number, for what a `#[storage]` struct does not lay out.

use alloy_primitives::U256;

use super::Storage;
use crate::sys::{self, Syscall, ecall, filled};

/// `sload(slot)`
pub fn load(_context: &impl Storage, slot: U256) -> U256 {
    sys::sload(&slot)
}

/// `sstore(slot, value)`
pub fn store(_needs_mut_self: &mut impl Storage, slot: U256, value: U256) {
    sys::sstore(&slot, value);
}

/// `tload(slot)`
pub fn load_transient(_context: &impl Storage, slot: U256) -> U256 {
    // SAFETY: the syscall reads one word and fills one.
    unsafe { filled(|out| ecall!(Syscall::TLoad, &slot, out)) }
}

/// `tstore(slot, value)`
pub fn store_transient(_needs_mut_self: &mut impl Storage, slot: U256, value: U256) {
    // SAFETY: the syscall reads two words.
    unsafe { ecall!(Syscall::TStore, &slot, &value) };
}
