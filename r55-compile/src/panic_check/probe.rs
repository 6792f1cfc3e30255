//! Not a module: a program that the builder compiles for RISC-V, to see how it panics.
//!
//! The builder appends `fn fail(case: usize)`. Each handler here reports its Solidity code in `a0`.

#![no_std]

extern crate alloc;

use alloc::vec::Vec;
use core::alloc::{GlobalAlloc, Layout};
use core::hint::black_box as opaque;

fn report(code: usize) -> ! {
    // SAFETY: the builder stops the machine at its first syscall.
    unsafe { core::arch::asm!("ecall", in("a0") code, options(noreturn)) }
}

#[unsafe(no_mangle)]
extern "C" fn _start(case: usize) -> ! {
    fail(case);
    report(usize::MAX)
}

#[panic_handler]
fn with_message(info: &core::panic::PanicInfo<'_>) -> ! {
    // As the SDK's does. Otherwise LLVM merges the functions that differ only in their message.
    opaque(info.message());
    report(0)
}

#[unsafe(no_mangle)]
extern "C" fn r55_panic_overflow() -> ! {
    report(0x11)
}

#[unsafe(no_mangle)]
extern "C" fn r55_panic_division() -> ! {
    report(0x12)
}

#[unsafe(no_mangle)]
extern "C" fn r55_panic_index() -> ! {
    report(0x32)
}

#[unsafe(no_mangle)]
extern "C" fn r55_panic_memory() -> ! {
    report(0x41)
}

struct Exhausted;

// SAFETY: an allocator may refuse every request.
unsafe impl GlobalAlloc for Exhausted {
    unsafe fn alloc(&self, _: Layout) -> *mut u8 {
        opaque(core::ptr::null_mut())
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}

#[global_allocator]
static ALLOCATOR: Exhausted = Exhausted;

fn empty() -> Vec<u8> {
    opaque(Vec::new())
}
