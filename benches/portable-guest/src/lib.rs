//! A workload, or the kernels, as a library for the host, PolkaVM or Wasmtime.
//!
//! The caller writes the input at [`buffer`], calls [`run`], and reads the output from the same
//! place. It must do all this from one thread.

#![cfg_attr(any(target_env = "polkavm", target_family = "wasm"), no_std)]

extern crate alloc;

mod allocator;

use alloc::vec::Vec;

const BUFFER_LEN: usize = 64 << 10;

static mut BUFFER: [u8; BUFFER_LEN] = [0; BUFFER_LEN];

#[cfg(target_env = "polkavm")]
polkavm_derive::min_stack_size!(1 << 20);

/// The address of the input and of the output.
#[cfg_attr(target_env = "polkavm", polkavm_derive::polkavm_export)]
#[cfg_attr(not(target_env = "polkavm"), unsafe(no_mangle))]
pub extern "C" fn buffer() -> u64 {
    (&raw mut BUFFER).expose_provenance() as u64
}

/// Takes the length of the input, and gives that of the output. A malformed input has none.
#[cfg_attr(target_env = "polkavm", polkavm_derive::polkavm_export)]
#[cfg_attr(not(target_env = "polkavm"), unsafe(no_mangle))]
pub extern "C" fn run(len: u32) -> u32 {
    let buffer = &raw mut BUFFER;
    // SAFETY: there is one thread, and nothing that this function calls knows of the buffer.
    let buffer = unsafe { &mut *buffer };
    let output = answer(&buffer[..len as usize]).unwrap_or_default();
    buffer[..output.len()].copy_from_slice(&output);
    output.len() as u32
}

/// Takes a kernel's index and its seed.
#[cfg(feature = "kernels")]
fn answer(input: &[u8]) -> Option<Vec<u8>> {
    let (&index, seed) = input.split_first()?;
    let (_, kernel) = kernels::KERNELS.get(usize::from(index))?;
    let checksum = kernel(u64::from_le_bytes(seed.try_into().ok()?));
    Some(checksum.to_le_bytes().into())
}

#[cfg(not(feature = "kernels"))]
fn answer(input: &[u8]) -> Option<Vec<u8>> {
    workloads::ENABLED.first()?(input)
}

#[cfg(target_env = "polkavm")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    // SAFETY: PolkaVM traps on this instruction.
    unsafe { core::arch::asm!("unimp", options(noreturn)) }
}

#[cfg(target_family = "wasm")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    core::arch::wasm32::unreachable()
}
