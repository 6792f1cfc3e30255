//! Keccak-f in software, without the chain's syscall.

use alloc::vec::Vec;
use tiny_keccak::{Hasher, Keccak};

/// Takes a count of two bytes and a digest. Gives the digest after that many Keccak-256 hashes.
pub fn run(input: &[u8]) -> Option<Vec<u8>> {
    let (count, digest) = input.split_first_chunk()?;
    let mut digest: [u8; 32] = digest.try_into().ok()?;
    for _ in 0..u16::from_be_bytes(*count) {
        let mut hasher = Keccak::v256();
        hasher.update(&digest);
        hasher.finalize(&mut digest);
    }
    Some(digest.into())
}
