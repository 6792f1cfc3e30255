//! A trie's nodes in the store. A record is a run of RLP items.
//!
//! | Record | Items |
//! |---|---|
//! | Leaf | `true`, the length of its path, its key, its value |
//! | Branch | `false`, its path, its base's number or 0, a mask of children, a link for each |
//! | Link | A node's number and reference, or 0 for none |
//!
//! Most blocks change one child of a branch. So a branch lists only the children that differ from
//! an earlier record, its base, until they are many.

use alloy_rlp::{Decodable, Encodable, Error, Header};
use alloy_trie::{Nibbles, TrieMask, nodes::RlpNode};

use super::{
    Trie, Value,
    node::{Body, Branch, Link, Node},
    path_of,
};
use crate::{error::ReadError, store::Store};

const MOST_CHANGES_FROM_BASE: u32 = 4;
const PATH_NIBBLES: usize = 64;
const NONE: u64 = 0;

impl<V: Value> Trie<V> {
    /// Stores the nodes that are only in memory, and writes the link to the root.
    pub(crate) fn save(&self, store: &Store, record: &mut Vec<u8>) {
        save_link(self.0.as_ref(), store, record);
    }

    pub(crate) fn load(record: &mut &[u8]) -> alloy_rlp::Result<Self> {
        load_link(record).map(Self)
    }

    /// The same trie, with nothing left in memory.
    pub(crate) fn saved(&self, store: &Store) -> Self {
        Self(self.0.as_ref().map(|link| Link::Saved {
            id: saved_id(link, store),
            reference: link.reference().clone(),
        }))
    }
}

fn saved_id<V: Value>(link: &Link<V>, store: &Store) -> u64 {
    match link {
        Link::Saved { id, .. } => *id,
        Link::Unsaved(unsaved) => save_node(&unsaved.0, store),
    }
}

fn save_link<V: Value>(link: Option<&Link<V>>, store: &Store, record: &mut Vec<u8>) {
    match link {
        Some(link) => {
            saved_id(link, store).encode(record);
            link.reference().as_slice().encode(record);
        }
        None => NONE.encode(record),
    }
}

fn load_link<V: Value>(record: &mut &[u8]) -> alloy_rlp::Result<Option<Link<V>>> {
    Ok(match u64::decode(record)? {
        NONE => None,
        id => Some(Link::Saved {
            id,
            reference: RlpNode::decode(record)?,
        }),
    })
}

fn save_node<V: Value>(node: &Node<V>, store: &Store) -> u64 {
    let mut record = Vec::with_capacity(256);
    match &node.body {
        Body::Leaf(key, value) => {
            true.encode(&mut record);
            node.path.len().encode(&mut record);
            key.encode(&mut record);
            value.save(store, &mut record);
        }
        Body::Branch(branch) => {
            let (base, listed) = match branch.base {
                Some(base) if branch.changed.count_ones() <= MOST_CHANGES_FROM_BASE => {
                    (base, branch.changed)
                }
                _ => (NONE, branch.present()),
            };
            false.encode(&mut record);
            node.path.to_vec().as_slice().encode(&mut record);
            base.encode(&mut record);
            listed.get().encode(&mut record);
            for nibble in nibbles_in(listed) {
                save_link(branch.child(nibble), store, &mut record);
            }
        }
    }
    store.add_node(&record)
}

pub(super) fn load_node<V: Value>(store: &Store, id: u64) -> Result<Node<V>, ReadError> {
    let mut node = store.node(id, decode_node::<V>)?;
    let Body::Branch(branch) = &mut node.body else {
        return Ok(node);
    };
    match branch.base {
        None => (branch.base, branch.changed) = (Some(id), TrieMask::default()),
        Some(base) => {
            let Body::Branch(base) = store.node(base, decode_node::<V>)?.body else {
                return Err(Error::Custom("a branch's base is a leaf").into());
            };
            let changed = branch.changed;
            for (nibble, child) in base.children() {
                if !changed.is_bit_set(nibble) {
                    branch.set_child(nibble, Some(child.clone()));
                }
            }
            branch.changed = changed;
        }
    }
    Ok(node)
}

/// A branch comes with only the children that its own record lists.
fn decode_node<V: Value>(record: &mut &[u8]) -> alloy_rlp::Result<Node<V>> {
    let bad_path = Error::Custom("a path in a trie is not one");
    if bool::decode(record)? {
        let depth = PATH_NIBBLES.checked_sub(usize::decode(record)?);
        let key = V::Key::decode(record)?;
        return Ok(Node {
            path: path_of(key).slice(depth.ok_or(bad_path)?..),
            body: Body::Leaf(key, V::load(record)?),
        });
    }
    let path = Header::decode_bytes(record, false)?;
    if path.len() >= PATH_NIBBLES || path.iter().any(|&nibble| nibble > 0xf) {
        return Err(bad_path);
    }
    let mut branch = Box::new(Branch::default());
    branch.base = Some(u64::decode(record)?).filter(|&base| base != NONE);
    for nibble in nibbles_in(TrieMask::new(u16::decode(record)?)) {
        branch.set_child(nibble, load_link(record)?);
    }
    Ok(Node {
        path: Nibbles::from_nibbles(path),
        body: Body::Branch(branch),
    })
}

fn nibbles_in(mask: TrieMask) -> impl Iterator<Item = u8> {
    (0..16).filter(move |&nibble| mask.is_bit_set(nibble))
}
