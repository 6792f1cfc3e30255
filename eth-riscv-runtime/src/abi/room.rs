//! Chooses between the stack and the heap for a value's encoding.

use super::AbiType;
use crate::buffer::{on_stack, scratch};
use crate::word::WORD;

/// Calls `body` with `len` uncleared bytes for the encoding of a `T`. They are on the stack if `T` is
/// small and static.
#[inline(always)]
pub(crate) fn with_room<T: AbiType + ?Sized, R>(
    len: usize,
    body: impl FnOnce(&mut [u8]) -> R,
) -> R {
    // An array's length cannot depend on `T`, so these are the choices: words, and a selector.
    if const { fits::<T>(1) } {
        on_stack::<{ WORD + 4 }, R>(len, body)
    } else if const { fits::<T>(3) } {
        on_stack::<{ 3 * WORD + 4 }, R>(len, body)
    } else if const { fits::<T>(8) } {
        on_stack::<{ 8 * WORD + 4 }, R>(len, body)
    } else {
        body(&mut scratch(len))
    }
}

const fn fits<T: AbiType + ?Sized>(words: usize) -> bool {
    !T::TYPE.is_dynamic() && T::TYPE.head_size() <= words * WORD
}
