//! Contracts for the parts of the SDK that the examples do not use. Each has a Solidity twin.

#![no_std]

pub mod counter;
pub mod launchpad;
pub mod vault;
pub mod wallets;
