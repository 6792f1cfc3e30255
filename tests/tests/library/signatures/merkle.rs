//! Merkle proofs, from trees that are built here.

use std::collections::VecDeque;

use alloy_primitives::{B256, keccak256};
use alloy_sol_types::SolCall;
use proptest::{collection::vec, prelude::*};

use super::PACKAGE;
use super::checks::SignatureChecks::{verifyCall, verifyMultiCall};

/// A complete binary tree in an array, with the root at 1 and the leaves in the second half.
struct Tree(Vec<B256>);

impl Tree {
    fn new(leaves: usize) -> Self {
        let mut nodes = Vec::from_iter((0..2 * leaves).map(|index| keccak256(index.to_string())));
        for index in (1..leaves).rev() {
            let (left, right) = (nodes[2 * index], nodes[2 * index + 1]);
            nodes[index] = keccak256([left.min(right), left.max(right)].concat());
        }
        Self(nodes)
    }

    /// Proves the leaves whose bits are set in `chosen`.
    fn prove(&self, chosen: u8) -> verifyMultiCall {
        let first = self.0.len() / 2;
        let places = (first..2 * first).rev();
        let mut queue =
            VecDeque::from_iter(places.filter(|place| chosen >> (place - first) & 1 == 1));
        let leaves = queue.iter().map(|&place| self.0[place]).collect();
        let (mut proof, mut flags) = (Vec::new(), Vec::new());
        while let Some(place @ 2..) = queue.pop_front() {
            let has_sibling = queue.front() == Some(&(place ^ 1));
            flags.push(has_sibling);
            if has_sibling {
                queue.pop_front();
            } else {
                proof.push(self.0[place ^ 1]);
            }
            queue.push_back(place / 2);
        }
        verifyMultiCall::new((proof, flags, self.0[1], leaves))
    }
}

/// Good proofs, and lists whose lengths add up but whose flags are anything.
pub(super) fn any_call() -> impl Strategy<Value = Vec<u8>> {
    let good = (1..8_usize, any::<u8>()).prop_map(|(size, chosen)| Tree::new(size).prove(chosen));
    let single = (1..8_usize).prop_map(|size| {
        let call = Tree::new(size).prove(1);
        verifyCall::new((call.proof, call.root, call.leaves[0]))
    });
    let arbitrary = (vec(any::<bool>(), 0..5), 0..5_usize).prop_map(|(flags, leaves)| {
        let nodes = &Tree::new(3).0[..=flags.len()];
        let (leaves, proof) = nodes.split_at(leaves.min(nodes.len()));
        verifyMultiCall::new((proof.into(), flags, nodes[0], leaves.into()))
    });
    prop_oneof![
        good.prop_map(|call| call.abi_encode()),
        single.prop_map(|call| call.abi_encode()),
        arbitrary.prop_map(|call| call.abi_encode()),
    ]
}

#[test]
fn every_choice_of_leaves_is_proved_and_no_other_leaf() {
    let (mut twins, checks) = crate::deployed(PACKAGE, "SignatureChecks", ());
    for size in 1..=6 {
        let tree = Tree::new(size);
        for chosen in 1..1 << size {
            let mut call = tree.prove(chosen);
            for is_valid in [true, false] {
                assert_eq!(twins.call(checks, call.clone()), is_valid);
                if let [leaf] = call.leaves[..] {
                    let single = verifyCall::new((call.proof.clone(), call.root, leaf));
                    assert_eq!(twins.call(checks, single), is_valid);
                }
                call.leaves[0].0[31] ^= 1;
            }
        }
    }
}
