//! Signatures on secp256r1, as passkeys make them: EIP-7951.

use alloy_primitives::{B256, b256};

use super::invoke::Precompile;
use crate::call::decode_latest;

const P256VERIFY: Precompile = Precompile(0x100);

/// The hash 1, signed with the key 1 and the nonce 1. So the public key is the curve's generator,
/// `r` is its `x`, and `s` is `r + 1`.
const KNOWN_GOOD: [[u8; 32]; 5] = [
    B256::with_last_byte(1).0,
    GENERATOR_X.0,
    b256!("6b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c297").0,
    GENERATOR_X.0,
    b256!("4fe342e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5").0,
];
const GENERATOR_X: B256 = b256!("6b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296");

/// Whether `r` and `s` are a signature of `hash` by the public key `x`, `y`. It needs Osaka.
///
/// A high `s` is accepted: **a signature is not unique.** A bad signature costs a second call, since
/// the precompile answers it with nothing, as a chain without the precompile would.
///
/// It reverts with `PrecompileMissing` on a chain that lacks the precompile.
#[must_use = "a bad signature gives `false`, and does not revert"]
pub fn p256_verify(hash: B256, r: B256, s: B256, x: B256, y: B256) -> bool {
    let is_valid = accepts(&[hash.0, r.0, s.0, x.0, y.0]);
    if !is_valid && !accepts(&KNOWN_GOOD) {
        P256VERIFY.missing();
    }
    is_valid
}

fn accepts(input: &[[u8; 32]; 5]) -> bool {
    decode_latest(P256VERIFY.send(input.as_flattened())) == Some(true)
}
