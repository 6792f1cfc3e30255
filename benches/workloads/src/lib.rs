//! Ordinary uses of unmodified crates. Each module has `run`, a function from bytes to bytes.
//!
//! All that a workload computes on is in its input, so the compiler can fold none of it.
//! An input that is malformed gives `None`.

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

#[cfg(feature = "bn254")]
pub mod bn254;
#[cfg(feature = "decimal")]
pub mod decimal;
#[cfg(feature = "ed25519")]
pub mod ed25519;
#[cfg(feature = "json")]
pub mod json;
#[cfg(feature = "keccak")]
pub mod keccak;
#[cfg(feature = "order-book")]
pub mod order_book;
#[cfg(feature = "p256")]
pub mod p256;
#[cfg(feature = "poseidon")]
pub mod poseidon;
