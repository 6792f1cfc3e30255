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

/// A workload.
pub type Run = fn(&[u8]) -> Option<alloc::vec::Vec<u8>>;

/// The workloads whose features are on.
pub const ENABLED: &[Run] = &[
    #[cfg(feature = "bn254")]
    bn254::run,
    #[cfg(feature = "decimal")]
    decimal::run,
    #[cfg(feature = "ed25519")]
    ed25519::run,
    #[cfg(feature = "json")]
    json::run,
    #[cfg(feature = "keccak")]
    keccak::run,
    #[cfg(feature = "order-book")]
    order_book::run,
    #[cfg(feature = "p256")]
    p256::run,
    #[cfg(feature = "poseidon")]
    poseidon::run,
];
