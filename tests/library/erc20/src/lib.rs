//! Contracts that test the ERC-20 components and signatures. Each has a Solidity twin.

#![no_std]
#![forbid(unsafe_code)]

pub mod coin;
pub mod limited_vault;
pub mod managed;
pub mod mover;
pub mod plain;
pub mod vault;
