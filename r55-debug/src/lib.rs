//! Looks inside a transaction, for `r55 run` and `r55-test`. It serves only those, and is no part
//! of R55's API.
//!
//! Each view comes from running the [`Transaction`] again, so none can change its gas or results.

#![forbid(unsafe_code)]

mod backtrace;
mod bill;
mod call_stack;
mod contracts;
mod coverage;
mod decoding;
mod entry;
mod latest_call;
mod overlap;
mod prints;
mod profile;
mod profiler;
mod recorder;
mod sizes;
mod stand_in;
mod symbols;
pub mod text;
mod trace;
mod transaction;
mod whole_message;

pub use backtrace::{Backtrace, is_out_of_gas};
pub use contracts::{Contract, ContractError, Contracts, joined};
pub use coverage::{LineCounts, Lines};
pub use decoding::{Decoded, Outcome, Value};
pub use entry::Entry;
pub use profile::{FunctionGas, Profile};
pub use sizes::Sizes;
pub use trace::Trace;
pub use transaction::{Context, Transaction};
