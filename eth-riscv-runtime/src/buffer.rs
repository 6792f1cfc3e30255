//! Byte buffers with no panicking path, since one panic would link the formatting code.

use alloc::{alloc::Layout, vec::Vec};
use core::{mem::MaybeUninit, ptr::NonNull};

use crate::abi::AbiType;
use crate::error::Panic;
use crate::word::WORD;

/// Lends `len` zero bytes for the encoding of a `T`: from the stack if `T` is small and static.
#[inline(always)]
pub(crate) fn with_zeroed<T: AbiType + ?Sized, R>(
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
        body(&mut zeroed(len))
    }
}

const fn fits<T: AbiType + ?Sized>(words: usize) -> bool {
    !T::TYPE.is_dynamic() && T::TYPE.head_size() <= words * WORD
}

#[inline(always)]
fn on_stack<const ROOM: usize, R>(len: usize, body: impl FnOnce(&mut [u8]) -> R) -> R {
    let mut stack = [MaybeUninit::<u8>::uninit(); ROOM];
    let bytes = within(stack.get_mut(..len));
    // SAFETY: the bytes are zeroed before they are lent.
    body(unsafe {
        bytes.as_mut_ptr().write_bytes(0, len);
        bytes.assume_init_mut()
    })
}

/// As `Vec::with_capacity`.
#[inline(always)]
pub(crate) fn with_capacity<T>(capacity: usize) -> Vec<T> {
    if const { size_of::<T>() == 0 } {
        return Vec::new();
    }
    // An allocation cannot be empty.
    let capacity = capacity.max(1);
    let layout = within(Layout::array::<T>(capacity).ok());
    // SAFETY: the layout is not empty, and is that of `capacity` elements.
    unsafe {
        let start = within(NonNull::new(alloc::alloc::alloc(layout)));
        Vec::from_raw_parts(start.as_ptr().cast(), 0, capacity)
    }
}

/// As `vec![0; len]`.
pub(crate) fn zeroed(len: usize) -> Vec<u8> {
    let mut bytes = with_capacity::<u8>(len);
    // SAFETY: there is room for `len` bytes, and they are written first.
    unsafe {
        bytes.as_mut_ptr().write_bytes(0, len);
        bytes.set_len(len);
    }
    bytes
}

/// As `bytes.to_vec()`.
pub(crate) fn copied(bytes: &[u8]) -> Vec<u8> {
    let mut copy = zeroed(bytes.len());
    copy_prefix(&mut copy, bytes);
    copy
}

/// Copies as many bytes as both have.
#[inline(always)]
pub(crate) fn copy_prefix(to: &mut [u8], from: &[u8]) {
    // SAFETY: both are that long, and a `&mut` overlaps nothing.
    unsafe {
        from.as_ptr()
            .copy_to_nonoverlapping(to.as_mut_ptr(), to.len().min(from.len()))
    }
}

/// Unwraps a piece of memory, or reverts as Solidity does when it has too little.
#[inline(always)]
pub(crate) fn within<T>(memory: Option<T>) -> T {
    Panic::OutOfMemory.unless_some(memory)
}
