//! What an R55 contract and its host agree on: the [`Syscall`]s and the [`memory_map`].
//!
//! A contract puts a syscall's number in `t0`, its arguments in `a0` and up, and runs `ecall`.

#![no_std]
#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod debug_print;
pub mod memory_map;
mod syscall;

pub use syscall::Syscall;
