//! Byte buffers with no panicking path, since one panic would link the formatting code.

use alloc::{alloc::Layout, vec::Vec};
use core::{mem::MaybeUninit, ptr::NonNull};

use crate::abi::AbiType;
use crate::error::Panic;
#[cfg(target_os = "none")]
use crate::guest::allocate as allocate_bytes;
use crate::word::WORD;

/// Lends `len` bytes, which hold anything, for the encoding of a `T`: from the stack if `T` is small
/// and static.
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

/// Lends `len` bytes of the stack, which hold anything.
#[inline(always)]
pub(crate) fn on_stack<const ROOM: usize, R>(len: usize, body: impl FnOnce(&mut [u8]) -> R) -> R {
    if len == 0 {
        return body(&mut []);
    }
    let mut stack = MaybeUninit::<[u8; ROOM]>::uninit();
    // SAFETY: it has that many bytes, which are then initialised.
    let stack = unsafe {
        take_as_written(stack.as_mut_ptr().cast(), ROOM);
        stack.assume_init_mut()
    };
    body(within(stack.get_mut(..len)))
}

/// Makes bytes count as initialised, at no cost on the machine, where all memory is.
///
/// # Safety
/// `start` must point to `len` writable bytes.
#[inline(always)]
unsafe fn take_as_written(start: *mut u8, _len: usize) {
    #[cfg(target_os = "none")]
    // SAFETY: it has no instruction. To the compiler it writes the bytes that are there already.
    unsafe {
        core::arch::asm!("/* {} */", in(reg) start, options(nostack, preserves_flags));
    }
    #[cfg(not(target_os = "none"))]
    // SAFETY: the caller's promise. They are not zeros, so that tests notice a byte that is skipped.
    unsafe {
        start.write_bytes(0xAA, _len);
    }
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

/// `len` bytes that hold anything, for the caller to fill.
#[inline(always)]
pub(crate) fn scratch(len: usize) -> Vec<u8> {
    // An allocation cannot be empty.
    let capacity = len.max(1);
    // SAFETY: they are allocated as a `Vec` would be, and `len` of them are initialised first.
    unsafe {
        let start = allocate_bytes(capacity).as_ptr();
        take_as_written(start, len);
        Vec::from_raw_parts(start, len, capacity)
    }
}

#[cfg(not(target_os = "none"))]
fn allocate_bytes(len: usize) -> NonNull<u8> {
    let layout = within(Layout::array::<u8>(len.max(1)).ok());
    // SAFETY: the layout is not empty.
    within(NonNull::new(unsafe { alloc::alloc::alloc(layout) }))
}

/// As `bytes.to_vec()`.
pub(crate) fn copied(bytes: &[u8]) -> Vec<u8> {
    let mut copy = scratch(bytes.len());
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
