//! Between the ABI's words, highest byte first, and numbers, lowest byte first.

use alloy_primitives::U256;

/// 32 bytes as they stand in calldata.
pub(crate) type Word = [u8; WORD];

/// The size of a word in bytes.
pub(crate) const WORD: usize = 32;

#[inline(always)]
pub(crate) fn to_number(word: &Word) -> U256 {
    let mut number = core::mem::MaybeUninit::<U256>::uninit();
    // SAFETY: both are 32 bytes, and any 32 bytes are a `U256`.
    unsafe {
        reverse(number.as_mut_ptr().cast(), word);
        number.assume_init()
    }
}

#[inline(always)]
pub(crate) fn write_number(number: &U256, word: &mut Word) {
    // SAFETY: both are 32 bytes, and a `U256` has no padding.
    unsafe { reverse(word, &*core::ptr::from_ref(number).cast()) }
}

const _: () = assert!(cfg!(target_endian = "little"));

/// # Safety
/// `to` must be writable, and apart from `from`.
#[inline(never)]
unsafe fn reverse(to: *mut Word, from: &Word) {
    // The machine allows misaligned access, but the compiler would go byte by byte.
    #[cfg(target_os = "none")]
    // SAFETY: it reads the 32 bytes at `from` and writes the 32 at `to`.
    unsafe {
        core::arch::asm!(
            ".irp offset, 0, 8, 16, 24",
            "ld a2, \\offset(a1)",
            "rev8 a2, a2",
            "sd a2, (24 - \\offset)(a0)",
            ".endr",
            in("a0") to,
            in("a1") from,
            out("a2") _,
            options(nostack),
        );
    }
    #[cfg(not(target_os = "none"))]
    // SAFETY: the caller's promise.
    unsafe {
        to.write(core::array::from_fn(|index| from[WORD - 1 - index]));
    }
}
