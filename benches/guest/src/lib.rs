//! The kernels as a bare RISC-V program: the index in `a0`, the seed in `a1`, the answer in `a0`.

#![cfg_attr(target_os = "none", no_std)]
#![cfg(target_os = "none")]

/// The call that ends a program on ckb-vm. The other engines stop at any `ecall`.
const EXIT: u64 = 93;

#[unsafe(no_mangle)]
extern "C" fn _start(kernel: usize, seed: u64) -> ! {
    let answer = kernels::KERNELS[kernel].1(seed);
    // SAFETY: no engine resumes the program after this call.
    unsafe { core::arch::asm!("ecall", in("a0") answer, in("a7") EXIT, options(noreturn)) }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    // SAFETY: every engine traps on this instruction.
    unsafe { core::arch::asm!("unimp", options(noreturn)) }
}
