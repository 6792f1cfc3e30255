//! Contracts that test the components for access and upgrades. Each has a Solidity twin.

#![no_std]
#![forbid(unsafe_code)]

pub mod batches;
pub mod initializers;
pub mod permissions;
pub mod places;
pub mod upgrades;
