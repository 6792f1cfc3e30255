//! Contracts that test the ERC-721 and ERC-1155 components. Each has a Solidity twin.

#![no_std]
#![forbid(unsafe_code)]

mod collections;
mod inbox;
mod multi_token;
