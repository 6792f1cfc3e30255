//! The metered RISC-V machine that runs R55 contracts. It knows nothing of Ethereum.
//!
//! It serves R55's other crates. Of its API, only what the `r55` crate re-exports is promised.
//! Without its default feature, `std`, it needs only `alloc`, and always interprets.
//!
//! An [`Image`] is loaded once as a [`Program`], which any number of [`Machine`]s can run. A
//! machine runs until it needs its host, and then returns an [`Exit`].
//!
//! ```
//! use eth_riscv_vm::{Exit, Image, Machine, Program, Reg};
//! use std::sync::Arc;
//!
//! let code = [0x13, 0x05, 0xA0, 0x02, 0x73, 0, 0, 0]; // li a0, 42; ecall
//! let program = Program::new(&Image { code: &code, ..Image::default() })?;
//!
//! let mut machine = Machine::default();
//! machine.set_fuel(10_000);
//! machine.start(Arc::new(program), 1 << 20)?;
//! assert_eq!(machine.run(), Exit::Syscall);
//! assert_eq!(machine.register(Reg::A0), 42);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(not(any(feature = "std", test)), no_std)]
// Without a JIT, what only it needs is unused.
#![cfg_attr(not(jit), allow(dead_code, unused_imports))]

extern crate alloc;

mod cache;
mod code;
mod compile_debt;
#[cfg_attr(not(jit), path = "compiler/unsupported.rs")]
mod compiler;
mod counters;
mod cpu;
mod decode;
mod engine;
mod fuel;
mod image;
mod instruction;
mod interpreter;
mod machine;
mod magic;
mod memory;
mod native_exit;
mod once;
pub mod prices;
mod program;
mod reached;
mod register;
pub mod rules;
mod trap;

pub use cache::{CacheStats, ProgramCache};
pub use engine::Engine;
pub use image::{
    CreationCode, DEFAULT_MAX_CREATION_SIZE, DEFAULT_MAX_IMAGE_SIZE, Image, ImageError,
    PART_ENTRY_LEN, PART_SIZE, Part, Parts,
};
#[doc(hidden)]
pub use machine::stepping;
pub use machine::{Exit, MAX_FUEL, Machine};
pub use magic::{MAGIC, has_magic};
pub use memory::Buffer;
pub use program::Program;
pub use reached::History;
pub use register::Reg;
pub use rules::{PriceError, Prices, Version};
pub use trap::Trap;
