//! What a bare-metal program must supply for itself: an allocator, a panic handler, and `memcpy`
//! and similar routines.

mod allocator;
mod mem;
mod panic;

pub(crate) use allocator::allocate;

/// The hook behind alloy's `native-keccak` feature.
///
/// # Safety
/// `data` must point to `len` bytes, and `out` to 32 writable ones.
#[unsafe(no_mangle)]
unsafe extern "C" fn native_keccak256(data: *const u8, len: usize, out: *mut [u8; 32]) {
    // SAFETY: the caller's promise.
    unsafe {
        let hash = crate::sys::hash(core::slice::from_raw_parts(data, len));
        out.write(crate::word::from_number(&hash));
    }
}
