//! Contracts that test the ERC-20 components and signatures. Each has a Solidity twin.

#![no_std]
#![forbid(unsafe_code)]
