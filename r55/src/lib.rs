//! revm with RISC-V contracts beside EVM ones.
//!
//! [`R55Evm`] takes the place of revm's mainnet EVM, and has the same traits. Code that starts with
//! R55's magic bytes runs on a RISC-V machine, and all other code runs as it does on Ethereum.
//!
//! ```
//! use r55::{Config, R55Evm};
//! use r55::revm::{Context, ExecuteCommitEvm, MainContext};
//! use r55::revm::{context::TxEnv, database::InMemoryDB};
//!
//! let context = Context::mainnet().with_db(InMemoryDB::default());
//! let mut evm = R55Evm::with_config(context, Config::for_new_chain());
//! let result = evm.transact_commit(TxEnv::default())?;
//! assert_eq!(result.tx_gas_used(), 21_000);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A live chain turns R55 on by a [`Schedule`], and one with its own types uses [`ChainEvm`]. To
//! test contracts, start at [`testing::Chain`].
//!
//! Without its default features, the crate builds for targets that have no standard library.

#![cfg_attr(not(feature = "std"), no_std)]
#![forbid(unsafe_code)]

extern crate alloc;

mod config;
mod evm;
mod fault;
mod frame;
pub mod schedule;
mod terms;
#[cfg(feature = "testing")]
pub mod testing;

pub use config::Config;
pub use eth_riscv_syscalls::Syscall;
pub use eth_riscv_vm::{CacheStats, Engine, ImageError, ProgramCache, Trap, Version};
#[cfg(feature = "alloy-evm")]
pub use evm::alloy::{AlloyEvm, R55EvmFactory};
pub use evm::{ChainEvm, CodeLimits, HasCodeLimits, R55Evm};
pub use fault::{Fault, FaultReason};
pub use revm;
pub use schedule::Schedule;

#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct EmbeddingGuide;
