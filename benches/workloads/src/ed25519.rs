//! Ed25519 verification.

use alloc::vec::Vec;
use ed25519_dalek::{Signature, VerifyingKey};

/// Takes records of a key, a signature, a byte of length and a message. Gives 1 for each valid one.
pub fn run(mut input: &[u8]) -> Option<Vec<u8>> {
    let mut verdicts = Vec::new();
    while !input.is_empty() {
        let key = VerifyingKey::try_from(input.split_off(..32)?).ok()?;
        let signature = Signature::from_slice(input.split_off(..64)?).ok()?;
        let len = usize::from(*input.split_off_first()?);
        let message = input.split_off(..len)?;
        verdicts.push(key.verify_strict(message, &signature).is_ok().into());
    }
    Some(verdicts)
}
