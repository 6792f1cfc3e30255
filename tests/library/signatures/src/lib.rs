//! Contracts that test signatures, votes and the precompiles. Most have a Solidity twin.

#![no_std]
#![forbid(unsafe_code)]

pub mod checks;
pub mod permit;
pub mod precompiles;
pub mod votes;
