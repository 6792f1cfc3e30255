//! Calling and deploying other contracts, in Rust or in Solidity.
//!
//! A [`Handle`]'s methods prepare a [`Call`], and `with_ctx(self)` makes it. A call that may write
//! needs `&mut self`:
//!
//! ```
//! # use eth_riscv_runtime::prelude::*;
//! #[interface]
//! pub trait Vault {
//!     #[payable]
//!     fn deposit(&mut self);
//!     fn total(&self) -> U256;
//! }
//!
//! #[storage]
//! pub struct Saver;
//!
//! #[contract]
//! impl Saver {
//!     #[payable]
//!     pub fn save(&mut self, vault: Address) -> Result<U256, CallError> {
//!         let vault = Vault::at(vault);
//!         vault.deposit().value(msg_value()).gas(50_000).with_ctx(self)?;
//!         vault.total().with_ctx(self)
//!     }
//! }
//! ```
//!
//! So a view cannot make one:
//!
//! ```compile_fail,E0308
//! # use eth_riscv_runtime::prelude::*;
//! # #[interface]
//! # pub trait Vault { fn deposit(&mut self); }
//! # #[storage]
//! # pub struct Saver;
//! #[contract]
//! impl Saver {
//!     pub fn save(&self, vault: Address) -> Result<(), CallError> {
//!         Vault::at(vault).deposit().with_ctx(self)
//!     }
//! }
//! ```

mod deployment;
mod error;
mod flag;
mod message;
#[doc(hidden)]
pub mod off_chain;
mod raw;
mod return_data;
pub(crate) mod sol;
mod typed;

use core::{convert::Infallible, marker::PhantomData};

use alloy_primitives::{Address, U256};

pub use deployment::{Deployment, create};
pub use error::CallError;
pub use flag::Flag;
pub use raw::{RawCall, send_ether};
pub use return_data::ReturnData;
pub(crate) use return_data::decode_latest;
pub use sol::{sol_call, sol_view};
pub use typed::Call;

/// A typed address: what `#[interface]` makes, and `#[contract]` makes as `<Name>Handle`.
pub trait Handle: Copy {
    /// The handle on whatever is at `address`. Nothing is checked until a call.
    fn at(address: Address) -> Self;

    /// Where it points.
    fn address(&self) -> Address;
}

/// A type with a `#[contract]` block.
pub trait Contract {
    /// The handle through which other contracts call it.
    type Handle: Handle;

    /// The name of its artifact.
    #[doc(hidden)]
    const ARTIFACT: &'static str;

    /// Its fields, among which its components find their places.
    #[doc(hidden)]
    const STORAGE: crate::storage::Outline;

    /// Its overrides of hooks, and its components'.
    #[doc(hidden)]
    const OVERRIDES: crate::entry::Overrides;

    /// The handle on the instance at `address`. Nothing is checked until a call.
    #[inline(always)]
    fn at(address: Address) -> Self::Handle {
        Self::Handle::at(address)
    }

    /// Where the builder put its creation code within the running code: offset and length.
    #[doc(hidden)]
    fn creation_code() -> [u32; 2];
}

/// Marks a call that cannot write.
pub enum View {}

/// Marks a call or deployment that may write, and takes no ether.
pub enum NonPayable {}

/// Marks a call or deployment that may write and take ether, whose amount is a `Wei`.
pub struct Payable<Wei = U256>(Infallible, PhantomData<Wei>);
