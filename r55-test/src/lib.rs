//! Tests for R55 contracts: the real RISC-V build, on the real machine, through typed calls.
//!
//! ```no_run
//! use r55_test::prelude::v2::*;
//! # #[storage]
//! # pub struct Counter { count: Slot<u64> }
//! # #[contract]
//! # impl Counter {
//! #     pub fn increment(&mut self) { self.count.set(self.count.get() + 1) }
//! #     pub fn count(&self) -> u64 { self.count.get() }
//! # }
//!
//! # fn main() -> Result<(), r55_test::Error> {
//! let mut chain = Chain::new()?;
//! let counter = chain.deploy(Counter::deploy())?;
//! chain.send(counter.increment())?;
//! assert_eq!(chain.view(counter.count())?, 1);
//! # Ok(())
//! # }
//! ```
//!
//! [`for_all`](ChainOf::for_all) is a property test, and [`invariant`](ChainOf::invariant) starts an
//! invariant test. `R55_COVERAGE=lcov.info cargo test` records which lines run.

#![forbid(unsafe_code)]

mod build;
mod chain;
mod coverage;
mod error;
mod history;
mod invariant;
mod lcov;
mod property;
mod receipt;
mod search;
pub mod strategy;
pub mod v2;

pub use chain::{Chain, ChainOf};
pub use error::Error;
#[doc(inline)]
pub use eth_riscv_runtime::call::off_chain::AnyCall;
pub use history::Trace;
pub use invariant::Invariant;
pub use proptest;
pub use r55;
#[doc(no_inline)]
pub use r55::revm::primitives::hardfork::SpecId;
pub use r55::testing::Snapshot;
pub use receipt::Receipt;

/// What nearly every test needs, the SDK's prelude included. **New tests import
/// [`prelude::v2::*`](prelude::v2).** The items directly in this module are the first edition.
pub mod prelude {
    pub use eth_riscv_runtime::prelude::*;

    pub use crate::Chain;

    /// What a test returns, so that it can use `?`.
    pub type TestResult = Result<(), crate::Error>;

    /// The second edition: the SDK's, a chain that takes its checked `U256`, and strategies.
    pub mod v2 {
        pub use eth_riscv_runtime::prelude::v2::*;
        pub use proptest::sample::select;
        pub use proptest::strategy::{Just, Strategy};
        pub use proptest::{prop_assume, prop_oneof};

        pub use super::TestResult;
        pub use crate::strategy::{any, between, vec_of};
        pub use crate::v2::Chain;
    }
}
