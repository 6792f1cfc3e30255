//! What nearly every contract needs. **New code imports [`prelude::v2::*`](v2).**
//!
//! The items directly in this module are the first edition. Its `U256` is alloy's, whose operators
//! wrap. It stays so that source which was written for it keeps its meaning.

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

/// The second edition: arithmetic is checked, and a result that is dropped does not build.
pub mod v2 {
    pub use alloc::{format, string::String, vec, vec::Vec};

    pub use alloy_primitives::{Address, B256, Bytes, FixedBytes, address, b256, keccak256};
    pub use contract_derive::{
        Abi, ErrorV2 as Error, Event, Storable, component_v2 as component, contract_v2 as contract,
        hook, import_interface, interface_v2 as interface, nonreentrant, storage,
    };

    pub use crate::abi::SolString;
    pub use crate::call::{CallError, Contract, Handle};
    pub use crate::eip712::{Eip712, TypedData};
    pub use crate::entry::Embedded;
    pub use crate::error::{ContractError as _, Panic, Revert};
    pub use crate::event::emit;
    pub use crate::num::{I256, Rounding, U256};
    pub use crate::storage::{Array, Immutable, Mapping, Slot, Storage as _, Transient, Vector};
    pub use crate::v2::env::{block_number, block_timestamp, msg_sender, msg_value, this_address};
    pub use crate::v2::storage::erc7201;
    pub use crate::v2::{Result, call, env, require};
    pub use crate::{abi, debug_print, num, precompile, u256};
}
