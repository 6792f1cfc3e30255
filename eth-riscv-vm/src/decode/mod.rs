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
    let is_compressed = half & 0b11 != 0b11;
    if is_compressed {
        return Some((compressed::decode(half), 2));
    }
    Some(match code.first_chunk() {
        Some(word) => (standard::decode(u32::from_le_bytes(*word)), 4),
        // The code ends in the middle of the instruction.
        None => (Instruction::ILLEGAL, 2),
    })
}

/// Bits `high` to `low` of `word`, both included.
const fn bits(word: u32, high: u32, low: u32) -> u32 {
    let width = high - low + 1;
    let mask = (1 << width) - 1;
    (word >> low) & mask
}

/// The signed number in the lowest `width` bits of `value`.
const fn sign_extend(value: u32, width: u32) -> i32 {
    let unused_bits = 32 - width;
    let sign_at_top = (value << unused_bits) as i32;
    sign_at_top >> unused_bits
}
