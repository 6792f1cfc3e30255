//! Checks Ed25519 signatures, which the EVM has no precompile for, with a crate from crates.io.

#![no_std]
#![forbid(unsafe_code)]

use ed25519_dalek::{Signature, VerifyingKey};
use eth_riscv_runtime::prelude::v2::*;

#[storage]
pub struct Ed25519Verifier {}

#[contract]
impl Ed25519Verifier {
    /// Whether the holder of `public_key` signed `message`. A malformed key or signature is
    /// `false`, as is a weak key, for which anyone could sign.
    pub fn verify(public_key: B256, message: Bytes, signature: Bytes) -> bool {
        let key = VerifyingKey::from_bytes(&public_key.0);
        match (key, Signature::from_slice(&signature)) {
            (Ok(key), Ok(signature)) => key.verify_strict(&message, &signature).is_ok(),
            _ => false,
        }
    }
}
