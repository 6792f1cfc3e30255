//! Runs Rust contracts beside their Solidity twins. Start at [`Twins`].

#![forbid(unsafe_code)]

pub mod abi;
mod artifacts;
mod twins;

pub use artifacts::{
    build_examples, library_artifacts, rust_artifacts, rust_contracts, solidity_artifacts,
};
pub use twins::{Receipts, Twins};
