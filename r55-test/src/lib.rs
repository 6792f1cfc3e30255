//! Tests for R55 contracts: the real RISC-V build, on the real machine, through typed calls.
//!
//! ```no_run
//! use r55_test::prelude::*;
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

#![forbid(unsafe_code)]

mod build;
mod chain;
mod error;
mod history;
mod receipt;

pub use chain::Chain;
pub use error::Error;
#[doc(inline)]
pub use eth_riscv_runtime::call::off_chain::AnyCall;
pub use history::Trace;
pub use r55;
pub use r55::testing::Snapshot;
pub use receipt::Receipt;

/// What nearly every test needs, the SDK's prelude included.
pub mod prelude {
    pub use eth_riscv_runtime::prelude::*;

    pub use crate::Chain;

    /// What a test returns, so that it can use `?`.
    pub type TestResult = Result<(), crate::Error>;
}
