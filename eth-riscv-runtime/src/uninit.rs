//! Uses memory without clearing it first, which saves gas where every byte is about to be written.

use core::mem::MaybeUninit;

/// The bytes of `memory`, with whatever values they have.
#[inline(always)]
pub(crate) fn as_array<const N: usize>(memory: &mut MaybeUninit<[u8; N]>) -> &mut [u8; N] {
    // SAFETY: it has that many bytes, which are then initialised.
    unsafe {
        take_as_written(memory.as_mut_ptr().cast(), N);
        memory.assume_init_mut()
    }
}

/// Makes the compiler treat bytes as initialised. That is free on R55, where all memory is initialised.
///
/// # Safety
/// `start` must point to `len` writable bytes.
#[inline(always)]
pub(crate) unsafe fn take_as_written(start: *mut u8, _len: usize) {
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
