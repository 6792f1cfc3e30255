//! Compiles a whole program to the host's code, in time and space linear in its size.
//!
//! `plan` and `regions` know no host. A back end turns their result into a [`NativeCode`].

// With no back end, nothing reads a plan or makes an exit.
#![cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]

mod debt;
mod plan;
mod regions;

#[cfg_attr(target_arch = "x86_64", path = "x86_64/mod.rs")]
#[cfg_attr(not(target_arch = "x86_64"), path = "unsupported.rs")]
mod back_end;

pub(crate) use back_end::{NativeCode, NativeState};
pub(crate) use debt::CompileDebt;

/// Why native code returned, at some instruction.
#[derive(Clone, Copy)]
pub(crate) enum NativeExit {
    /// It is an `ecall`.
    Syscall,
    /// It jumps to a page that is not paid for, or to where native code has no entry.
    Jump { target: u64 },
    /// It is for the interpreter. Nothing from it on has run or is paid for, perhaps not its page.
    Handover,
}
