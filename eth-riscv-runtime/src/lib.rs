//! The SDK for R55 contracts: Rust that looks like Solidity from outside.
//!
//! ```
//! use eth_riscv_runtime::prelude::v2::*;
//!
//! #[derive(Event)]
//! pub struct Counted {
//!     #[indexed]
//!     pub by: Address,
//! }
//!
//! #[storage]
//! pub struct Counter {
//!     counts: Mapping<Address, Slot<U256>>,
//! }
//!
//! #[contract]
//! impl Counter {
//!     pub fn count(&mut self) {
//!         let by = msg_sender();
//!         self.counts.entry_mut(by).increase(U256::ONE);
//!         emit(Counted { by });
//!     }
//!
//!     /// Exposed as `countOf(address)`, a view.
//!     pub fn count_of(&self, account: Address) -> U256 {
//!         self.counts.get(account)
//!     }
//! }
//! ```
//!
//! A contract type-checks on any host, and its pure logic can be tested there. Whatever needs a
//! chain panics unless it runs on the R55 machine.

#![no_std]

extern crate alloc;
// The derive macros name this crate.
extern crate self as eth_riscv_runtime;

pub mod abi;
mod buffer;
pub mod call;
mod const_text;
#[cfg(doctest)]
mod doctests;
pub mod eip712;
#[doc(hidden)]
pub mod entry;
pub mod env;
pub mod error;
pub mod event;
mod frame_data;
#[cfg(target_os = "none")]
mod guest;
#[cfg(any(target_os = "none", test))]
mod heap;
pub mod math;
mod mention;
pub mod num;
pub mod precompile;
pub mod prelude;
#[doc(hidden)]
pub mod print;
pub mod storage;
mod sys;
mod uninit;
pub mod v2;
mod word;

pub use alloy_primitives as primitives;
pub use alloy_sol_types as sol_types;
pub use contract_derive::{
    Abi, Error, Event, Storable, component, contract, hook, import_interface, interface,
    nonreentrant, storage,
};

#[cfg(doctest)]
#[doc = include_str!("../../docs/contracts.md")]
struct Guide;

#[cfg(doctest)]
#[doc = include_str!("../../docs/calls.md")]
struct Calls;

#[cfg(doctest)]
#[doc = include_str!("../../docs/abi.md")]
struct AbiPage;

#[cfg(doctest)]
#[doc = include_str!("../../docs/storage.md")]
struct StorageGuide;
