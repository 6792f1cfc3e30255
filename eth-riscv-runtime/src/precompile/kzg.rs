//! Proofs about blobs: EIP-4844.

use alloy_primitives::B256;

use super::invoke::Precompile;
use crate::num::U256;

const POINT_EVALUATION: Precompile = Precompile(0x0A);

/// Reverts unless `proof` shows that a blob's polynomial is `y` at `z`. It needs Cancun.
///
/// `versioned_hash` names the blob, as `env::blob_hash` does, and must be that of `commitment`.
pub fn require_kzg_proof(
    versioned_hash: B256,
    z: U256,
    y: U256,
    commitment: &[u8; 48],
    proof: &[u8; 48],
) {
    let mut input = [0; 192];
    input[..96]
        .copy_from_slice([versioned_hash.0, z.to_be_bytes(), y.to_be_bytes()].as_flattened());
    input[96..144].copy_from_slice(commitment);
    input[144..].copy_from_slice(proof);
    // The answer is two constants, which only show that the precompile is there.
    POINT_EVALUATION.fill(&input, &mut [0; 64]);
}
