//! Every precompile up to Osaka. Reach a chain's own with a [`RawCall`].
//!
//! A precompile that rejects its input consumes all the gas that it was given, so these functions
//! then revert with a [`PrecompileError`]. To handle that failure, use a [`RawCall`] with a gas
//! limit.

pub mod bls12_381;
pub mod bn254;
mod hashes;
mod invoke;
mod kzg;
mod modexp;
mod p256;

use alloy_primitives::{Address, B256};

use crate::abi::{self, Decode};
use crate::call::{RawCall, decode_latest};
use crate::error::refuse;
use crate::frame_data::Data;
use crate::sys::Syscall;

pub use hashes::{blake2f, identity, ripemd160};
pub use invoke::PrecompileError;
pub use kzg::require_kzg_proof;
pub use modexp::{mod_exp, mod_exp_bytes};
pub use p256::p256_verify;

const ECRECOVER: Address = Address::with_last_byte(1);
const SHA256: Address = Address::with_last_byte(2);

/// The account that signed `hash`, or `None` where Solidity's `ecrecover` gives the zero address.
///
/// As there, `v` is 27 or 28, and a high `s` is accepted: a signature is not unique.
pub fn ecrecover(hash: B256, v: u8, r: B256, s: B256) -> Option<Address> {
    abi::with_encoded(
        None,
        &(hash, v, r, s),
        #[inline(always)]
        |input| run(ECRECOVER, input),
    )
}

/// Solidity's `sha256`. It reverts with no data if the precompile runs out of gas.
pub fn sha256(data: &[u8]) -> B256 {
    run(SHA256, data).unwrap_or_else(|| refuse())
}

/// These two fail only for lack of gas. That reverts, so that it cannot pass for a bad signature.
#[inline(always)]
fn run<T: Decode>(precompile: Address, input: &[u8]) -> Option<T> {
    match RawCall::new(precompile, input).send(Syscall::StaticCall) {
        Ok(()) => decode_latest(Data::Return.size()),
        Err(_) => refuse(),
    }
}
