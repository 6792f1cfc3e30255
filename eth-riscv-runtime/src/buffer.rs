//! Byte buffers that never panic, since a single Rust panic would link in the formatting code.

use alloc::{alloc::Layout, vec::Vec};
use core::{mem::MaybeUninit, ptr::NonNull};

use crate::error::Panic;
#[cfg(target_os = "none")]
use crate::guest::allocate as allocate_bytes;
use crate::uninit::{as_array, take_as_written};

/// Calls `body` with `len` uncleared bytes of the stack.
#[inline(always)]
pub(crate) fn on_stack<const ROOM: usize, R>(len: usize, body: impl FnOnce(&mut [u8]) -> R) -> R {
    if len == 0 {
        return body(&mut []);
    }
    let mut stack = MaybeUninit::<[u8; ROOM]>::uninit();
    let stack = as_array(&mut stack);
    body(within(stack.get_mut(..len)))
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

/// `len` uncleared bytes, for the caller to fill.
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
