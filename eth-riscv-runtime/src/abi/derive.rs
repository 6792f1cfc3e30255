//! Helpers for the code that the derive macros generate.

pub use alloc::vec::Vec;

pub use super::members::{Reader, Writer, member_size};
pub use super::packed::pack_value;
use crate::buffer::within;

/// The first word of a buffer that was sized to have one.
#[inline(always)]
pub fn first_word(out: &mut [u8]) -> &mut [u8; 32] {
    within(out.first_chunk_mut())
}
