//! Starknet's Poseidon, a hash over a prime field of 252 bits.

use alloc::vec::Vec;
use starknet_crypto::{Felt, poseidon_hash};

/// Takes pairs of field elements, of 32 bytes each. Gives the hash of each pair.
pub fn run(input: &[u8]) -> Option<Vec<u8>> {
    let mut hashes = Vec::new();
    for pair in input.chunks(64) {
        let (left, right) = pair.split_first_chunk()?;
        let right = right.try_into().ok()?;
        let hash = poseidon_hash(Felt::from_bytes_be(left), Felt::from_bytes_be(right));
        hashes.extend_from_slice(&hash.to_bytes_be());
    }
    Some(hashes)
}
