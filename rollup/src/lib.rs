//! A small rollup that runs EVM and RISC-V contracts, as an example to copy. It is not secure.
//!
//! It has its own forks, block, transactions, halt reason, handler, instructions and precompile.
//! Of all those, none mentions R55: [`RollupEvmFactory`] wraps the EVM that they make up, and
//! [`RollupEvm`] runs each transaction through the wrapper. [`Genesis`] says when R55 begins.

#![forbid(unsafe_code)]

mod block;
mod chain;
mod deposit;
mod envelope;
mod evm;
mod executor;
mod factory;
mod fork;
mod genesis;
mod halt;
mod handler;
mod precompile;
mod tx;
mod wallet;

pub use block::{L1Origin, RollupBlock};
pub use chain::Rollup;
pub use deposit::Deposit;
pub use envelope::{RollupEnvelope, RollupTxType};
pub use evm::{RollupContext, RollupEvm};
pub use executor::{RollupExecutorFactory, RollupReceipts};
pub use factory::RollupEvmFactory;
pub use fork::Fork;
pub use genesis::Genesis;
pub use halt::RollupHalt;
pub use handler::FEE_VAULT;
pub use precompile::DATA_PRICE;
pub use tx::{RollupTx, Source};
pub use wallet::Wallet;
