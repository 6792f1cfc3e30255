//! A call's return data, which is copied from the host only when it is read.

use alloc::{alloc::Layout, boxed::Box, vec::Vec};
use core::sync::atomic::{AtomicPtr, Ordering::Relaxed};
use core::{fmt, ops::Deref, ptr, ptr::NonNull};

use alloy_primitives::Bytes;

use crate::abi::{self, Decode};
use crate::buffer::within;
use crate::env::return_data;
use crate::frame_data::Data;

/// The buffer of the one [`ReturnData`] whose bytes are still with the host, or null. Only a call
/// sets it, so off the machine, where there are threads, it is always null.
static UNREAD: AtomicPtr<Vec<u8>> = AtomicPtr::new(ptr::null_mut());

/// The bytes that a call returned or reverted with. It dereferences to `[u8]`.
///
/// They are copied only when they are read, or when the value is kept through another call. So a
/// callee cannot make its caller pay for a huge answer that the caller drops.
pub struct ReturnData {
    /// Owned, at an address that stays when this moves. A `Box` would not allow [`UNREAD`]'s copy.
    buffer: NonNull<Vec<u8>>,
}

// SAFETY: it owns its buffer, which `UNREAD` shares only on the machine, where there is one thread.
unsafe impl Send for ReturnData {}

impl ReturnData {
    /// That of the call which has just ended.
    #[inline(never)]
    pub(super) fn latest() -> Self {
        let data = Self::from(Vec::new());
        UNREAD.store(data.buffer(), Relaxed);
        data
    }

    /// Fetches the bytes of a value that is still unread. The next call would replace them.
    #[inline(never)]
    pub(super) fn preserve() {
        let buffer = UNREAD.load(Relaxed);
        if !buffer.is_null() {
            UNREAD.store(ptr::null_mut(), Relaxed);
            // SAFETY: its owner is alive, or `drop` would have cleared the pointer, and has lent
            // nothing, or `deref` would have. The empty vector that is replaced owns no memory.
            unsafe { buffer.write(return_data()) };
        }
    }

    /// How many bytes there are. This copies none.
    pub fn len(&self) -> usize {
        if self.is_unread() {
            Data::Return.size()
        } else {
            self.deref().len()
        }
    }

    /// Whether there are no bytes.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Solidity's `abi.decode`, with `None` where that would revert. For a static type, this copies
    /// only the bytes that it needs.
    pub fn decode<T: Decode>(&self) -> Option<T> {
        if self.is_unread() {
            decode_latest(Data::Return.size())
        } else {
            abi::decode(self)
        }
    }

    fn buffer(&self) -> *mut Vec<u8> {
        self.buffer.as_ptr()
    }

    fn is_unread(&self) -> bool {
        UNREAD.load(Relaxed) == self.buffer()
    }
}

/// Decodes the `size` bytes of the latest answer.
#[inline(always)]
pub(crate) fn decode_latest<T: Decode>(size: usize) -> Option<T> {
    abi::decode_from(size, |answer| Data::Return.copy(0, answer))
}

impl Deref for ReturnData {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        if self.is_unread() {
            Self::preserve();
        }
        // SAFETY: once read, the buffer is never written again.
        unsafe { &*self.buffer() }
    }
}

impl Drop for ReturnData {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: it is this value's, and is not used again.
        unsafe { free(self.buffer()) }
    }
}

/// By value, so that the error that holds the pointer can stay in registers.
///
/// # Safety
/// `buffer` must be that of a [`ReturnData`] which is being dropped.
#[inline(never)]
unsafe fn free(buffer: *mut Vec<u8>) {
    if UNREAD.load(Relaxed) == buffer {
        UNREAD.store(ptr::null_mut(), Relaxed);
    }
    // SAFETY: it was allocated as a `Box` would be, and nothing else points to it now.
    drop(unsafe { Box::from_raw(buffer) });
}

impl From<Vec<u8>> for ReturnData {
    fn from(bytes: Vec<u8>) -> Self {
        // `Box::new` would link a panic.
        // SAFETY: the layout is not empty, and is that of what is written.
        unsafe {
            let buffer = alloc::alloc::alloc(Layout::new::<Vec<u8>>());
            let buffer = within(NonNull::new(buffer)).cast();
            buffer.write(bytes);
            Self { buffer }
        }
    }
}

impl From<ReturnData> for Vec<u8> {
    fn from(data: ReturnData) -> Self {
        if data.is_unread() {
            return return_data();
        }
        // SAFETY: nothing borrows from a value that has moved.
        unsafe { data.buffer().replace(Vec::new()) }
    }
}

impl From<ReturnData> for Bytes {
    fn from(data: ReturnData) -> Self {
        crate::abi::share(Vec::from(data))
    }
}

impl Clone for ReturnData {
    fn clone(&self) -> Self {
        crate::buffer::copied(self).into()
    }
}

impl PartialEq for ReturnData {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for ReturnData {}

impl fmt::Debug for ReturnData {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.deref().fmt(formatter)
    }
}
