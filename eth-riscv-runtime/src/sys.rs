//! The `ecall` instruction, and the shapes of syscall that several modules share.

use core::mem::MaybeUninit;

use alloy_primitives::U256;
pub(crate) use eth_riscv_syscalls::Syscall;

/// Makes the syscall `$number` with up to five arguments, and gives `a0`.
///
/// The caller must see to it that each pointer is valid for what the syscall does with it.
macro_rules! ecall {
    ($number:expr $(, $a0:expr $(, $a1:expr $(, $a2:expr $(, $a3:expr $(, $a4:expr)?)?)?)?)?) => {{
        #[cfg(target_os = "none")]
        {
            let result: usize;
            core::arch::asm!(
                "ecall",
                in("t0") $number as usize,
                $(in("a0") $a0, $(in("a1") $a1, $(in("a2") $a2,
                    $(in("a3") $a3, $(in("a4") $a4,)?)?)?)?)?
                lateout("a0") result,
                options(nostack),
            );
            result
        }
        #[cfg(not(target_os = "none"))]
        $crate::sys::off_chain(($number, $($a0, $($a1, $($a2, $($a3, $($a4,)?)?)?)?)?))
    }};
}
pub(crate) use ecall;

/// Stands where `ecall` would, so that contracts type-check on the host.
///
/// # Safety
/// None is needed: it is `unsafe` because the instruction is.
#[cfg(not(target_os = "none"))]
pub(crate) unsafe fn off_chain<T>(_arguments: T) -> usize {
    panic!("this needs a chain: build the contract for RISC-V and run it on R55")
}

/// The `T` that `fill` writes through the pointer it is given.
///
/// # Safety
/// `fill` must write a whole, valid `T`.
#[inline(always)]
pub(crate) unsafe fn filled<T>(fill: impl FnOnce(*mut T) -> usize) -> T {
    let mut out = MaybeUninit::uninit();
    fill(out.as_mut_ptr());
    // SAFETY: the caller's promise.
    unsafe { out.assume_init() }
}

/// A syscall that ends the frame, with the bytes that it takes, if any.
#[inline(always)]
pub(crate) fn exit(syscall: Syscall, data: &[u8]) -> ! {
    use Syscall::{Deploy, Return, Revert, SelfDestruct};
    assert!(matches!(
        (syscall, data.len()),
        (Return | Revert | Deploy, _) | (SelfDestruct, 20)
    ));
    // SAFETY: those syscalls never return, and read no more than `data`.
    unsafe {
        ecall!(syscall, data.as_ptr(), data.len());
        core::hint::unreachable_unchecked()
    }
}

/// The size of the calldata. It never changes, so the optimiser may merge repeated calls.
#[cfg(target_os = "none")]
#[inline(always)]
pub(crate) fn calldata_size() -> usize {
    let size;
    // SAFETY: the syscall touches no memory, and always gives the same.
    unsafe {
        core::arch::asm!(
            "ecall",
            in("t0") Syscall::CallDataSize as usize,
            lateout("a0") size,
            options(pure, nomem, nostack),
        );
    }
    size
}

/// The Keccak-256 hash of `data` as a number, which is how storage keys want it.
#[inline(always)]
pub(crate) fn hash(data: &[u8]) -> U256 {
    // SAFETY: the syscall reads `data` and fills one word.
    unsafe { filled(|out| ecall!(Syscall::Keccak256, data.as_ptr(), data.len(), out)) }
}

// These two are not inlined, so that the compiler knows how their pointers are used, which saves
// copies.
#[inline(never)]
pub(crate) fn sload(key: &U256) -> U256 {
    // SAFETY: the syscall reads one word and fills one.
    unsafe { filled(|out| ecall!(Syscall::SLoad, key, out)) }
}

#[inline(never)]
pub(crate) fn sstore(key: &U256, value: U256) {
    // SAFETY: the syscall reads two words.
    unsafe { ecall!(Syscall::SStore, key, &value) };
}
