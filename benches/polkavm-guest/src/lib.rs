//! The kernels as a PolkaVM program.

#![cfg_attr(target_env = "polkavm", no_std)]
#![cfg(target_env = "polkavm")]

polkavm_derive::min_stack_size!(64 * 1024);

#[polkavm_derive::polkavm_export]
extern "C" fn run(kernel: u64, seed: u64) -> u64 {
    kernels::KERNELS[kernel as usize].1(seed)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    // SAFETY: PolkaVM traps on this instruction.
    unsafe { core::arch::asm!("unimp", options(noreturn)) }
}
