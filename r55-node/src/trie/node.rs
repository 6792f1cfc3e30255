//! A trie's nodes, and how Ethereum encodes them.

use std::{
    borrow::Cow,
    sync::{Arc, OnceLock},
};

use alloy_trie::{
    Nibbles, TrieMask,
    nodes::{BranchNodeRef, ExtensionNodeRef, LeafNodeRef, RlpNode},
};

use super::{Value, records};
use crate::{error::ReadError, store::Store};

/// A branch with a path stands for two of Ethereum's nodes: an extension, and the branch under it.
#[derive(Clone)]
pub(super) struct Node<V: Value> {
    pub(super) path: Nibbles,
    pub(super) body: Body<V>,
}

#[derive(Clone)]
pub(super) enum Body<V: Value> {
    Leaf(V::Key, V),
    Branch(Box<Branch<V>>),
}

#[derive(Clone)]
pub(super) struct Branch<V: Value> {
    children: [Option<Link<V>>; 16],
    /// The number of the last record that lists all of this branch's children, if there is one.
    pub(super) base: Option<u64>,
    /// The children that differ from the base's.
    pub(super) changed: TrieMask,
}

/// The way to a node, and its `reference`: its hash, or if it is very short, its encoding.
#[derive(Clone)]
pub(super) enum Link<V: Value> {
    Saved { id: u64, reference: RlpNode },
    Unsaved(Arc<(Node<V>, OnceLock<RlpNode>)>),
}

impl<V: Value> Node<V> {
    /// The encoding of the node, and if that is an extension, of the branch under it.
    pub(super) fn encodings(&self) -> (Vec<u8>, Option<Vec<u8>>) {
        let branch = match &self.body {
            Body::Leaf(_, value) => {
                let leaf = alloy_rlp::encode(LeafNodeRef::new(&self.path, &value.rlp()));
                return (leaf, None);
            }
            Body::Branch(branch) => branch,
        };
        let references =
            Vec::from_iter(branch.children().map(|(_, link)| link.reference().clone()));
        let branch = alloy_rlp::encode(BranchNodeRef::new(&references, branch.present()));
        if self.path.is_empty() {
            return (branch, None);
        }
        let reference = RlpNode::from_rlp(&branch);
        let extension = alloy_rlp::encode(ExtensionNodeRef::new(&self.path, &reference));
        (extension, Some(branch))
    }
}

impl<V: Value> Default for Branch<V> {
    fn default() -> Self {
        Self {
            children: Default::default(),
            base: None,
            changed: TrieMask::default(),
        }
    }
}

impl<V: Value> Branch<V> {
    pub(super) fn child(&self, nibble: u8) -> Option<&Link<V>> {
        self.children[usize::from(nibble)].as_ref()
    }

    pub(super) fn set_child(&mut self, nibble: u8, child: Option<Link<V>>) {
        self.children[usize::from(nibble)] = child;
        self.changed.set_bit(nibble);
    }

    pub(super) fn children(&self) -> impl Iterator<Item = (u8, &Link<V>)> {
        (0..16).filter_map(|nibble| Some((nibble, self.child(nibble)?)))
    }

    pub(super) fn only_child(&self) -> Option<(u8, &Link<V>)> {
        let mut children = self.children();
        children.next().filter(|_| children.next().is_none())
    }

    pub(super) fn present(&self) -> TrieMask {
        let mut mask = TrieMask::default();
        for (nibble, _) in self.children() {
            mask.set_bit(nibble);
        }
        mask
    }
}

impl<V: Value> Link<V> {
    pub(super) fn node(&self, store: &Store) -> Result<Cow<'_, Node<V>>, ReadError> {
        match self {
            Self::Saved { id, .. } => records::load_node(store, *id).map(Cow::Owned),
            Self::Unsaved(unsaved) => Ok(Cow::Borrowed(&unsaved.0)),
        }
    }

    pub(super) fn reference(&self) -> &RlpNode {
        match self {
            Self::Saved { reference, .. } => reference,
            Self::Unsaved(unsaved) => {
                let (node, reference) = &**unsaved;
                reference.get_or_init(|| RlpNode::from_rlp(&node.encodings().0))
            }
        }
    }
}

impl<V: Value> From<Node<V>> for Link<V> {
    fn from(node: Node<V>) -> Self {
        Self::Unsaved(Arc::new((node, OnceLock::new())))
    }
}
