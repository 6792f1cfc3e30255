//! Contracts that test hooks, immutables and checked arithmetic. Each has a Solidity twin.

#![no_std]
#![forbid(unsafe_code)]

pub mod getters;
pub mod guide;
pub mod importer;
pub mod layers;
pub mod operators;
