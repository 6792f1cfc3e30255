//! Ethereum's Merkle Patricia trie, as a value that is cheap to clone.
//!
//! A change copies the nodes on its key's path and shares the rest. The copies stay in memory, and
//! are hashed only when the root is asked for. Saving moves them to the store, where every earlier
//! version of the trie still is. So a block costs what it changed, whatever the size of the state.
//!
//! alloy's trie crate encodes and hashes the nodes. It has no trie that can be changed in place.

mod node;
mod records;
#[cfg(test)]
mod tests;

use alloy_primitives::{B256, Bytes, keccak256};
use alloy_rlp::{Decodable, Encodable};
use alloy_trie::{EMPTY_ROOT_HASH, Nibbles};

use self::node::{Body, Branch, Link, Node};
use crate::{error::ReadError, store::Store};

/// What a trie holds.
pub(crate) trait Value: Clone {
    /// The trie goes by its hash. A leaf keeps the key itself, so that the trie can be listed.
    type Key: AsRef<[u8]> + Copy + PartialEq + Encodable + Decodable;

    /// As Ethereum hashes it.
    fn rlp(&self) -> Vec<u8>;
    fn save(&self, store: &Store, record: &mut Vec<u8>);
    fn load(record: &mut &[u8]) -> alloy_rlp::Result<Self>;
}

#[derive(Clone)]
pub(crate) struct Trie<V: Value>(Option<Link<V>>);

impl<V: Value> Default for Trie<V> {
    fn default() -> Self {
        Self(None)
    }
}

impl<V: Value> Trie<V> {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub(crate) fn root(&self) -> B256 {
        let Some(link) = &self.0 else {
            return EMPTY_ROOT_HASH;
        };
        let reference = link.reference();
        (reference.as_hash()).unwrap_or_else(|| keccak256(reference))
    }

    pub(crate) fn get(&self, store: &Store, key: V::Key) -> Result<Option<V>, ReadError> {
        let mut found = None;
        self.descend(store, key, |node, _| match &node.body {
            Body::Leaf(own_key, value) if *own_key == key => found = Some(value.clone()),
            _ => {}
        })?;
        Ok(found)
    }

    /// The nodes from the root towards a key, which prove its value or that it has none (EIP-1186).
    pub(crate) fn proof(&self, store: &Store, key: V::Key) -> Result<Vec<Bytes>, ReadError> {
        let mut proof = Vec::new();
        self.descend(store, key, |node, is_on_path| {
            let (outer, inner) = node.encodings();
            proof.push(outer);
            proof.extend(inner.filter(|_| is_on_path));
        })?;
        // A shorter node is written out inside its parent.
        proof.retain(|node| node.len() >= B256::len_bytes());
        Ok(proof.into_iter().map(Bytes::from).collect())
    }

    /// Sets a key's value, or with `None` removes it.
    pub(crate) fn set(
        &mut self,
        store: &Store,
        key: V::Key,
        value: Option<V>,
    ) -> Result<(), ReadError> {
        let root = self.0.as_ref();
        let node = match value {
            Some(value) => Some(insert(store, root, path_of(key), Body::Leaf(key, value))?),
            None => remove(store, root, path_of(key))?,
        };
        self.0 = node.map(Link::from);
        Ok(())
    }

    pub(crate) fn for_each<E: From<ReadError>>(
        &self,
        store: &Store,
        mut visit: impl FnMut(V::Key, &V) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut pending = Vec::from_iter(self.0.clone());
        while let Some(link) = pending.pop() {
            match &link.node(store)?.body {
                Body::Leaf(key, value) => visit(*key, value)?,
                Body::Branch(branch) => pending.extend(branch.children().map(|it| it.1.clone())),
            }
        }
        Ok(())
    }

    /// Visits the nodes towards a key, each with whether the key's path goes through all of its own.
    fn descend(
        &self,
        store: &Store,
        key: V::Key,
        mut visit: impl FnMut(&Node<V>, bool),
    ) -> Result<(), ReadError> {
        let (mut next, mut path) = (self.0.clone(), path_of(key));
        while let Some(link) = next.take() {
            let node = link.node(store)?;
            let is_on_path = path.starts_with(&node.path);
            visit(&node, is_on_path);
            if is_on_path && let Body::Branch(branch) = &node.body {
                let (nibble, rest) = step(path, node.path.len());
                (next, path) = (branch.child(nibble).cloned(), rest);
            }
        }
        Ok(())
    }
}

fn path_of(key: impl AsRef<[u8]>) -> Nibbles {
    Nibbles::unpack(keccak256(key))
}

/// The nibble at an index, and those after it.
fn step(path: Nibbles, index: usize) -> (u8, Nibbles) {
    (path.get_unchecked(index), path.slice(index + 1..))
}

fn insert<V: Value>(
    store: &Store,
    link: Option<&Link<V>>,
    path: Nibbles,
    leaf: Body<V>,
) -> Result<Node<V>, ReadError> {
    let Some(link) = link else {
        return Ok(Node { path, body: leaf });
    };
    let mut node = link.node(store)?.into_owned();
    let shared = node.path.common_prefix_length(&path);
    if shared < node.path.len() {
        let mut fork = Branch::default();
        for (whole_path, body) in [(node.path, node.body), (path, leaf)] {
            let (nibble, path) = step(whole_path, shared);
            fork.set_child(nibble, Some(Node { path, body }.into()));
        }
        return Ok(Node {
            path: path.slice(..shared),
            body: Body::Branch(fork.into()),
        });
    }
    match &mut node.body {
        Body::Leaf(..) => node.body = leaf,
        Body::Branch(branch) => {
            let (nibble, rest) = step(path, shared);
            let child = insert(store, branch.child(nibble), rest, leaf)?;
            branch.set_child(nibble, Some(child.into()));
        }
    }
    Ok(node)
}

fn remove<V: Value>(
    store: &Store,
    link: Option<&Link<V>>,
    path: Nibbles,
) -> Result<Option<Node<V>>, ReadError> {
    let Some(link) = link else {
        return Ok(None);
    };
    let mut node = link.node(store)?.into_owned();
    if !path.starts_with(&node.path) {
        return Ok(Some(node));
    }
    let Body::Branch(branch) = &mut node.body else {
        return Ok(None);
    };
    let (nibble, rest) = step(path, node.path.len());
    let child = remove(store, branch.child(nibble), rest)?;
    branch.set_child(nibble, child.map(Link::from));

    // A branch with one child left is merged into that child.
    if let Some((nibble, only)) = branch.only_child() {
        let mut child = only.node(store)?.into_owned();
        node.path.push(nibble);
        child.path = node.path.join(&child.path);
        return Ok(Some(child));
    }
    Ok(Some(node))
}
