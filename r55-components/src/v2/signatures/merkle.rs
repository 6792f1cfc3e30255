//! Proofs that leaves are in a Merkle tree, whose nodes are the Keccak-256 of a sorted pair.
//!
//! **Make each leaf with [`leaf`].** A leaf that is the hash of 64 bytes cannot be told from an inner
//! node, which would then pass for one.

use eth_riscv_runtime::{abi::Encode, prelude::v2::*};

/// The leaves, hashes and flags of a multiproof do not make one tree.
#[derive(Debug, Error)]
pub struct MerkleProofInvalidMultiproof;

/// The leaf for a tuple of values: the hash of the hash of their ABI encoding.
pub fn leaf(values: &impl Encode) -> B256 {
    keccak256(keccak256(abi::encode(values)))
}

/// The node above two others, which may be given in either order.
pub fn parent(a: B256, b: B256) -> B256 {
    let pair = if a < b { [a.0, b.0] } else { [b.0, a.0] };
    keccak256(pair.as_flattened())
}

/// Whether `leaf` is under `root`. The `proof` has the siblings on its way up.
#[must_use = "a bad proof gives `false`, and does not revert"]
pub fn verify(proof: &[B256], root: B256, leaf: B256) -> bool {
    root_of(proof, leaf) == root
}

/// The root that `proof` leads to from `leaf`.
#[must_use = "compare it with the root that you trust"]
pub fn root_of(proof: &[B256], leaf: B256) -> B256 {
    proof.iter().copied().fold(leaf, parent)
}

/// Whether all of `leaves` are under `root`.
///
/// **An empty list of leaves is under every root**, with that root as its proof.
///
/// Reverts with `MerkleProofInvalidMultiproof` or `Panic(0x32)` if the proof is malformed.
#[must_use = "a bad proof gives `false`, and does not revert"]
pub fn verify_multi(proof: &[B256], flags: &[bool], root: B256, leaves: &[B256]) -> bool {
    multi_root_of(proof, flags, leaves) == root
}

/// The root that a multiproof leads to from `leaves`.
///
/// The leaves start a queue. Each flag takes a node from the queue, pairs it with the next there if
/// the flag is set and else with the next of `proof`, and adds their parent to the queue.
///
/// Reverts with `MerkleProofInvalidMultiproof` or `Panic(0x32)` if the proof is malformed.
#[must_use = "compare it with the root that you trust"]
pub fn multi_root_of(proof: &[B256], flags: &[bool], leaves: &[B256]) -> B256 {
    if leaves.len() + proof.len() != flags.len() + 1 {
        MerkleProofInvalidMultiproof.revert();
    }
    // Only a proof with too many set flags reads a parent before it is written, and that is refused
    // below, since it leaves some of `proof` unused.
    let mut queue = vec![B256::ZERO; leaves.len() + flags.len()];
    queue[..leaves.len()].copy_from_slice(leaves);
    let (mut in_queue, mut in_proof) = (0, 0);
    for (&both_in_queue, end) in flags.iter().zip(leaves.len()..) {
        let node = take(&queue, &mut in_queue);
        let sibling = if both_in_queue {
            take(&queue, &mut in_queue)
        } else {
            take(proof, &mut in_proof)
        };
        queue[end] = parent(node, sibling);
    }
    match (queue.last(), proof) {
        (Some(&root), _) if in_proof == proof.len() => root,
        (None, &[root]) => root,
        _ => MerkleProofInvalidMultiproof.revert(),
    }
}

fn take(nodes: &[B256], next: &mut usize) -> B256 {
    let Some(&node) = nodes.get(*next) else {
        Panic::IndexOutOfBounds.raise()
    };
    *next += 1;
    node
}
