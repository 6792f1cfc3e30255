//! Converts between big-endian ABI words and little-endian numbers.
//!
//! Nearly every contract needs these many times over, so they are calls, and not inlined.

use alloy_primitives::{Address, U256};

/// 32 bytes as they stand in calldata.
pub(crate) type Word = [u8; WORD];

/// The size of a word in bytes.
pub(crate) const WORD: usize = 32;

/// The zeros before an address in its word.
pub(crate) const ADDRESS_PADDING: usize = WORD - size_of::<Address>();

#[inline(never)]
pub(crate) fn to_number(word: &Word) -> U256 {
    // SAFETY: arrays have no padding.
    let [a, b, c, d] = unsafe { core::mem::transmute::<Word, [[u8; 8]; 4]>(*word) };
    let limb = u64::from_be_bytes;
    U256::from_limbs([limb(d), limb(c), limb(b), limb(a)])
}

#[inline(always)]
pub(crate) fn from_number(number: &U256) -> Word {
    let mut word = [0; WORD];
    write_number(&mut word, *number);
    word
}

#[inline(never)]
pub(crate) fn write_number(word: &mut Word, number: U256) {
    let [a, b, c, d] = number.into_limbs();
    let bytes = u64::to_be_bytes;
    // SAFETY: arrays have no padding, and any 32 bytes are a word.
    *word = unsafe {
        core::mem::transmute::<[[u8; 8]; 4], Word>([bytes(d), bytes(c), bytes(b), bytes(a)])
    };
}

#[inline(never)]
pub(crate) fn write_small(word: &mut Word, number: u64) {
    let (zeros, low) = word.split_at_mut(WORD - size_of::<u64>());
    zeros.fill(0);
    low.copy_from_slice(&number.to_be_bytes());
}

#[inline(never)]
pub(crate) fn write_address(word: &mut Word, address: Address) {
    word[..ADDRESS_PADDING].fill(0);
    copy_address(&mut word[ADDRESS_PADDING..], address.as_slice());
}

#[inline(never)]
pub(crate) fn write_bytes(word: &mut Word, bytes: Word) {
    // A limb at a time, or small code would call `memcpy` for it.
    let (to, from) = (word.as_chunks_mut::<8>().0, bytes.as_chunks::<8>().0);
    (to[0], to[1], to[2], to[3]) = (from[0], from[1], from[2], from[3]);
}

/// A number's bytes, lowest first. On the machine, that is how it lies in memory.
#[inline(always)]
pub(crate) fn low_first(number: &U256) -> Word {
    let [a, b, c, d] = *number.as_limbs();
    let bytes = u64::to_le_bytes;
    // SAFETY: arrays have no padding, and any 32 bytes are a word.
    unsafe { core::mem::transmute([bytes(a), bytes(b), bytes(c), bytes(d)]) }
}

/// The reverse of [`low_first`].
#[inline(always)]
pub(crate) fn from_low_first(bytes: Word) -> U256 {
    // SAFETY: arrays have no padding.
    let [a, b, c, d] = unsafe { core::mem::transmute::<Word, [[u8; 8]; 4]>(bytes) };
    let limb = u64::from_le_bytes;
    U256::from_limbs([limb(a), limb(b), limb(c), limb(d)])
}

/// As `U256::is_zero`, without its loop.
#[inline(always)]
pub(crate) fn is_zero(number: &U256) -> bool {
    let [a, b, c, d] = *number.as_limbs();
    a | b | c | d == 0
}

/// In parts, or small code would call `memcpy` for what nearly every call does.
#[inline(always)]
pub(crate) fn copy_address(to: &mut [u8], from: &[u8]) {
    to[..8].copy_from_slice(&from[..8]);
    to[8..16].copy_from_slice(&from[8..16]);
    to[16..].copy_from_slice(&from[16..]);
}
