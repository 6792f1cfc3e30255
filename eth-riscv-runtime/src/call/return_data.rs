//! What a callee answered, left with the host until it is read.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicPtr, Ordering::Relaxed};
use core::{cell::UnsafeCell, fmt, ops::Deref, ptr};

use alloy_primitives::Bytes;

use crate::abi::{self, Decode};
use crate::buffer::with_capacity;
use crate::env::{Data, return_data};

/// The buffer of the one [`ReturnData`] whose bytes are still with the host, or null. Only a call
/// sets it, so off the machine, where there are threads, it is always null.
static UNREAD: AtomicPtr<Vec<u8>> = AtomicPtr::new(ptr::null_mut());

/// The bytes that a call returned or reverted with. It dereferences to `[u8]`.
///
/// They are copied only when they are read, or when the value is kept through another call. So a
/// callee cannot make its caller pay for a huge answer that the caller drops.
pub struct ReturnData(
    /// One element, at an address that stays when this moves. `Box::new` would link a panic.
    Vec<UnsafeCell<Vec<u8>>>,
);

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

    /// Solidity's `abi.decode`. For a static type, this copies only the bytes that it takes.
    pub fn decode<T: Decode>(&self) -> Option<T> {
        if self.is_unread() {
            decode_latest(Data::Return.size())
        } else {
            abi::decode(self)
        }
    }

    fn buffer(&self) -> *mut Vec<u8> {
        UnsafeCell::raw_get(self.0.as_ptr())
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
        // SAFETY: there is always one element, and once read it is never written again.
        unsafe { &*self.buffer() }
    }
}

impl Drop for ReturnData {
    fn drop(&mut self) {
        if self.is_unread() {
            UNREAD.store(ptr::null_mut(), Relaxed);
        }
    }
}

impl From<Vec<u8>> for ReturnData {
    fn from(bytes: Vec<u8>) -> Self {
        let mut cell = with_capacity::<UnsafeCell<Vec<u8>>>(1);
        // SAFETY: there is room for one element, and it is written first.
        unsafe {
            cell.as_mut_ptr().write(UnsafeCell::new(bytes));
            cell.set_len(1);
        }
        Self(cell)
    }
}

impl From<ReturnData> for Vec<u8> {
    fn from(data: ReturnData) -> Self {
        if data.is_unread() {
            return return_data();
        }
        // SAFETY: there is always one element, and nothing borrows from a value that has moved.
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
