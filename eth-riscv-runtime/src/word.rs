//! Between the ABI's words, highest byte first, and numbers, lowest byte first.
//!
//! Nearly every contract needs these many times over, so they are calls, and not inlined.

use alloy_primitives::U256;

/// 32 bytes as they stand in calldata.
pub(crate) type Word = [u8; WORD];

/// The size of a word in bytes.
pub(crate) const WORD: usize = 32;

#[inline(never)]
pub(crate) fn to_number(word: &Word) -> U256 {
    // SAFETY: arrays have no padding.
    let [a, b, c, d] = unsafe { core::mem::transmute::<Word, [[u8; 8]; 4]>(*word) };
    let limb = u64::from_be_bytes;
    U256::from_limbs([limb(d), limb(c), limb(b), limb(a)])
}

#[inline(never)]
pub(crate) fn from_number(number: &U256) -> Word {
    let [a, b, c, d] = *number.as_limbs();
    let bytes = u64::to_be_bytes;
    // SAFETY: arrays have no padding, and any 32 bytes are a word.
    unsafe { core::mem::transmute([bytes(d), bytes(c), bytes(b), bytes(a)]) }
}
