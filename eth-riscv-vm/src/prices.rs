//! The prices that no version changes, in fuel. [`rules`](crate::rules) has those of each version.

use crate::rules::Rules;

// Programs that were written when there was one version find its prices here.
#[doc(hidden)]
pub use crate::rules::version_1::*;

/// How much fuel one gas buys.
pub const FUEL_PER_GAS: u64 = 16;

/// Each 32 bytes that the host moves for a syscall whose opcode has no price by size.
pub const COPY_PER_WORD: u64 = FUEL_PER_GAS / 4;
/// The same for `Create` before Shanghai. It is what EIP-3860 then charges for analysing the code.
pub const CREATE_PER_WORD: u64 = 2 * FUEL_PER_GAS;

/// The fuel that a program burns on instructions before it is optimised. Not a rule of consensus.
pub const COMPILE_BASE: u64 = 4000 * FUEL_PER_GAS;
/// The same, for each byte of its code.
pub const COMPILE_PER_BYTE: u64 = 50 * FUEL_PER_GAS;
/// The same, for each byte of its data, in which the JIT looks for jump tables.
pub const COMPILE_PER_DATA_BYTE: u64 = 2;
/// The same, for each block that the JIT cuts it into.
pub const COMPILE_PER_BLOCK: u64 = 300 * FUEL_PER_GAS;

pub(crate) const fn compile(rules: &Rules, code_len: usize, data_len: usize, blocks: usize) -> u64 {
    let sum = COMPILE_BASE
        + COMPILE_PER_BYTE * code_len as u64
        + COMPILE_PER_DATA_BYTE * data_len as u64
        + COMPILE_PER_BLOCK * blocks as u64;
    sum * rules.optimising_patience
}

/// The part of that which pays for counting the blocks.
pub(crate) const fn outline(rules: &Rules, code_len: usize, data_len: usize) -> u64 {
    compile(rules, code_len, data_len, 0) / 4
}
