//! The decoder for RV64IMAC with Zba, Zbb and Zbs. Every other encoding is illegal.

pub(crate) mod compressed;
#[cfg(test)]
mod conformance;
mod standard;

use crate::instruction::Instruction;

/// The instruction at the start of `code` and its length, or `None` at the end of the code.
#[inline(always)]
pub(crate) fn decode(code: &[u8]) -> Option<(Instruction, usize)> {
    let half = u16::from_le_bytes(*code.first_chunk()?);
    if half & 0b11 != 0b11 {
        return Some((compressed::decode(half), 2));
    }
    Some(match code.first_chunk() {
        Some(word) => (standard::decode(u32::from_le_bytes(*word)), 4),
        None => (Instruction::ILLEGAL, 2),
    })
}

/// Bits `high` to `low` of `word`, both included.
const fn bits(word: u32, high: u32, low: u32) -> u32 {
    (word >> low) & ((1 << (high - low + 1)) - 1)
}

/// The signed number in the lowest `width` bits of `value`.
const fn sign_extend(value: u32, width: u32) -> i32 {
    ((value << (32 - width)) as i32) >> (32 - width)
}
