//! Contracts for the parts of the SDK that the examples do not use. Each has a Solidity twin.

#![no_std]
#![forbid(unsafe_code)]

pub mod arithmetic;
pub mod churn;
pub mod codec;
pub mod composed;
pub mod counter;
pub mod doors;
pub mod forwarder;
pub mod guarded;
pub mod launchpad;
pub mod library_panics;
pub mod messages;
pub mod raw_caller;
pub mod share_vault;
pub mod stored_churn;
pub mod stored_lists;
pub mod stored_places;
pub mod stored_values;
pub mod surroundings;
pub mod typed_callers;
pub mod vault;
pub mod wallets;
pub mod wide_math;
pub mod widths;
