//! Byte buffers with no panicking path, since one panic would link the formatting code.

use alloc::{alloc::Layout, vec::Vec};
use core::mem::MaybeUninit;

use crate::abi::AbiType;
use crate::error::Panic;

/// The largest static encoding that is kept on the stack: eight words, and a selector.
const STACK_BYTES: usize = 8 * 32 + 4;

/// Lends `len` zero bytes for the encoding of a `T`: from the stack if `T` is small and static.
#[inline(always)]
pub(crate) fn with_zeroed<T: AbiType + ?Sized, R>(
    len: usize,
    body: impl FnOnce(&mut [u8]) -> R,
) -> R {
    if const { !T::TYPE.is_dynamic() && T::TYPE.head_size() < STACK_BYTES } {
        let mut stack = [MaybeUninit::<u8>::uninit(); STACK_BYTES];
        let bytes = within(stack.get_mut(..len));
        // SAFETY: the bytes are zeroed before they are lent.
        body(unsafe {
            bytes.as_mut_ptr().write_bytes(0, len);
            bytes.assume_init_mut()
        })
    } else {
        body(&mut zeroed(len))
    }
}

/// As `vec![0; len]`.
pub(crate) fn zeroed(len: usize) -> Vec<u8> {
    // An allocation cannot be empty.
    let capacity = len | 1;
    let layout = within(Layout::from_size_align(capacity, 1).ok());
    // SAFETY: the layout is not empty, is that of `capacity` bytes, and all of them are zeroed.
    unsafe {
        let start = within(core::ptr::NonNull::new(alloc::alloc::alloc_zeroed(layout)));
        Vec::from_raw_parts(start.as_ptr(), len, capacity)
    }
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
    match memory {
        Some(memory) => memory,
        None => Panic::OutOfMemory.raise(),
    }
}
