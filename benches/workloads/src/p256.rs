//! ECDSA verification on P-256, the curve of passkeys.

use alloc::{vec, vec::Vec};
use p256::ecdsa::signature::hazmat::PrehashVerifier;
use p256::ecdsa::{Signature, VerifyingKey};

const UNCOMPRESSED_POINT: u8 = 4;

/// Takes the hash, `r`, `s`, `x` and `y`, as EIP-7951 does. Gives 1 if the signature is valid.
pub fn run(input: &[u8]) -> Option<Vec<u8>> {
    let (hash, rest) = input.split_at_checked(32)?;
    let (signature, point) = rest.split_at_checked(64)?;
    let key = VerifyingKey::from_sec1_bytes(&[&[UNCOMPRESSED_POINT], point].concat()).ok()?;
    let signature = Signature::from_slice(signature).ok()?;
    Some(vec![key.verify_prehash(hash, &signature).is_ok().into()])
}
