//! revm with RISC-V contracts beside EVM ones.
//!
//! [`R55Evm`] takes the place of revm's mainnet EVM, and has the same traits. Code that starts with
//! R55's magic bytes runs on a RISC-V machine, and all other code runs as it does on Ethereum.
//!
//! ```
//! use r55::R55Evm;
//! use r55::revm::{Context, ExecuteCommitEvm, MainContext};
//! use r55::revm::{context::TxEnv, database::InMemoryDB};
//!
//! let mut evm = R55Evm::new(Context::mainnet().with_db(InMemoryDB::default()));
//! let result = evm.transact_commit(TxEnv::default())?;
//! assert_eq!(result.tx_gas_used(), 21_000);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! To test contracts, start at [`testing::Chain`].

#![forbid(unsafe_code)]

mod config;
mod evm;
mod fault;
mod frame;
#[cfg(feature = "testing")]
pub mod testing;

pub use config::Config;
pub use eth_riscv_syscalls::Syscall;
pub use eth_riscv_vm::{Engine, ImageError, ProgramCache, Trap, Version};
pub use evm::R55Evm;
#[cfg(feature = "alloy-evm")]
pub use evm::alloy::{AlloyEvm, R55EvmFactory};
pub use fault::{Fault, FaultReason};
pub use revm;

#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct EmbeddingGuide;
