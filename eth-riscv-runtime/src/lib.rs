//! The SDK for R55 contracts: Rust that looks like Solidity from outside.
//!
//! ```
//! use eth_riscv_runtime::prelude::*;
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

pub mod abi;
mod buffer;
pub mod call;
#[doc(hidden)]
pub mod entry;
pub mod env;
pub mod error;
pub mod event;
#[cfg(target_os = "none")]
mod guest;
#[cfg(any(target_os = "none", test))]
mod heap;
pub mod math;
pub mod precompile;
#[doc(hidden)]
pub mod print;
pub mod storage;
mod sys;
mod word;

pub use alloy_primitives as primitives;
pub use alloy_sol_types as sol_types;
pub use contract_derive::{
    Abi, Error, Event, Storable, component, contract, interface, nonreentrant, storage,
};

/// What nearly every contract needs.
pub mod prelude {
    pub use alloc::{format, string::String, vec, vec::Vec};

    pub use alloy_primitives::{
        Address, B256, Bytes, FixedBytes, I256, U256, address, b256, keccak256, uint,
    };
    pub use contract_derive::{
        Abi, Error, Event, Storable, component, contract, interface, nonreentrant, storage,
    };

    pub use crate::abi::SolString;
    pub use crate::call::{CallError, Contract, Handle};
    pub use crate::debug_print;
    pub use crate::env::{block_number, block_timestamp, msg_sender, msg_value, this_address};
    pub use crate::event::emit;
    pub use crate::math::Checked;
    pub use crate::storage::{Array, Mapping, Slot, Storage as _, Transient, Vector, erc7201};
}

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
