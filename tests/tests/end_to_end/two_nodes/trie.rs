//! A Merkle-Patricia trie that hashes only the nodes above the leaves that have changed.
//!
//! alloy-trie's builder starts afresh for each root, which is too slow for thousands of blocks.

use std::collections::BTreeMap;

use alloy_primitives::B256;
use alloy_trie::nodes::{BranchNodeRef, ExtensionNodeRef, LeafNodeRef, RlpNode};
use alloy_trie::{Nibbles, TrieMask};

type Leaf = (Nibbles, Vec<u8>);

/// The nodes that are up to date, by their depth and then by their path.
type Nodes = Vec<BTreeMap<Nibbles, RlpNode>>;

#[derive(Default)]
pub(super) struct Trie {
    /// In the order of their keys.
    leaves: Vec<Leaf>,
    nodes: Nodes,
}

impl Trie {
    pub(super) fn set(&mut self, key: B256, value: Option<Vec<u8>>) {
        let key = Nibbles::unpack(key);
        match (self.leaves.binary_search_by(|it| it.0.cmp(&key)), value) {
            (Ok(index), Some(value)) => self.leaves[index].1 = value,
            (Ok(index), None) => drop(self.leaves.remove(index)),
            (Err(index), Some(value)) => self.leaves.insert(index, (key, value)),
            (Err(_), None) => return,
        }
        for (depth, nodes) in self.nodes.iter_mut().enumerate() {
            nodes.remove(&key.slice(..depth));
        }
    }

    pub(super) fn root(&mut self) -> B256 {
        let root = node(&self.leaves, 0, &mut self.nodes);
        root.as_hash().expect("an account is longer than a hash")
    }
}

/// The node above these leaves, which are all those whose keys start with the same `depth` nibbles.
fn node(leaves: &[Leaf], depth: usize, nodes: &mut Nodes) -> RlpNode {
    let (key, value) = &leaves[0];
    let path = key.slice(..depth);
    nodes.resize_with(nodes.len().max(depth + 1), BTreeMap::new);
    if let Some(known) = nodes[depth].get(&path) {
        return known.clone();
    }

    let shared = key.common_prefix_length(&leaves[leaves.len() - 1].0);
    let encoded = if leaves.len() == 1 {
        LeafNodeRef::new(&key.slice(depth..), value).rlp(&mut Vec::new())
    } else if shared > depth {
        let child = node(leaves, shared, nodes);
        ExtensionNodeRef::new(&key.slice(depth..shared), &child).rlp(&mut Vec::new())
    } else {
        branch(leaves, depth, nodes)
    };
    nodes[depth].insert(path, encoded.clone());
    encoded
}

fn branch(mut leaves: &[Leaf], depth: usize, nodes: &mut Nodes) -> RlpNode {
    let (mut children, mut mask) = (Vec::new(), TrieMask::default());
    while let Some((key, _)) = leaves.first() {
        let nibble = key.get_unchecked(depth);
        let end = leaves.partition_point(|it| it.0.get_unchecked(depth) == nibble);
        children.push(node(&leaves[..end], depth + 1, nodes));
        mask.set_bit(nibble);
        leaves = &leaves[end..];
    }
    BranchNodeRef::new(&children, mask).rlp(&mut Vec::new())
}
