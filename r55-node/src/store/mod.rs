//! Where the chain's records live: in memory, or in a state file.
//!
//! A record that a chain refers to never changes. A change adds records and then commits a new
//! *head*, which says which of them make up the chain. So a reader needs no lock or database
//! transaction to keep its view, and a change that fails or is killed leaves only unused records.

mod file;
mod held_file;

use std::{
    collections::HashMap,
    path::Path,
    sync::{PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard},
};

use alloy_primitives::B256;

use self::file::StateFile;
use crate::error::{ReadError, StateFileError};

/// Records beyond this go to the file before their head does, to keep memory flat.
const UNWRITTEN_BYTES: usize = 8 << 20;

/// The name of a record other than a trie's node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    Block {
        branch: u64,
        number: u64,
    },
    /// The numbers of the blocks that have had this hash, or a transaction with it.
    Location(B256),
    Code(B256),
    /// An answer of a fork's upstream, by the hash of the question.
    Fetched(B256),
}

#[derive(Default)]
pub(crate) struct Store(RwLock<Contents>);

#[derive(Default)]
struct Contents {
    /// With no file, this is every record.
    unwritten: Records,
    file: Option<StateFile>,
}

#[derive(Default)]
struct Records {
    /// Nodes are numbered from 1, so that new ones fill the file's last page and touch no other.
    nodes_before: u64,
    nodes: Vec<Box<[u8]>>,
    named: HashMap<Key, Box<[u8]>>,
    bytes: usize,
}

impl Store {
    /// Opens a state file, and returns its head unless it is new. The file stays exactly as it is
    /// until the first commit.
    pub(crate) fn open(path: &Path) -> Result<(Self, Option<Vec<u8>>), StateFileError> {
        let file = StateFile::open(path)?;
        let head = file.head().map(<[u8]>::to_vec);
        let unwritten = Records {
            nodes_before: file.node_count()?,
            ..Records::default()
        };
        let file = Some(file);
        Ok((Self(RwLock::new(Contents { unwritten, file })), head))
    }

    /// Stores a trie's node, and returns its number.
    pub(crate) fn add_node(&self, record: &[u8]) -> u64 {
        let records = &mut self.write().unwritten;
        records.bytes += record.len();
        records.nodes.push(record.into());
        records.nodes_before + records.nodes.len() as u64
    }

    pub(crate) fn node<T>(
        &self,
        id: u64,
        decode: impl FnOnce(&mut &[u8]) -> alloy_rlp::Result<T>,
    ) -> Result<T, ReadError> {
        let contents = self.read();
        let records = &contents.unwritten;
        let index = id.checked_sub(records.nodes_before + 1);
        let decoded = match (index, &contents.file) {
            (Some(index), _) => records
                .nodes
                .get(index as usize)
                .map(|record| decode(&mut &record[..])),
            (None, Some(file)) => file.node(id, decode)?,
            (None, None) => None,
        };
        Ok(decoded.ok_or(ReadError::MissingRecord)??)
    }

    pub(crate) fn put(&self, key: Key, record: &[u8]) {
        let records = &mut self.write().unwritten;
        records.bytes += size_of::<Key>() + record.len();
        records.named.insert(key, record.into());
    }

    pub(crate) fn get<T>(
        &self,
        key: Key,
        decode: impl FnOnce(&mut &[u8]) -> alloy_rlp::Result<T>,
    ) -> Result<Option<T>, ReadError> {
        let contents = self.read();
        let decoded = match (contents.unwritten.named.get(&key), &contents.file) {
            (Some(record), _) => Some(decode(&mut &record[..])),
            (None, Some(file)) => file.get(key, decode)?,
            (None, None) => None,
        };
        Ok(decoded.transpose()?)
    }

    /// Makes this head, and every record so far, survive a crash.
    pub(crate) fn commit(&self, head: impl FnOnce() -> Vec<u8>) -> Result<(), ReadError> {
        let mut contents = self.write();
        let Some(file) = &contents.file else {
            return Ok(());
        };
        let head = head();
        if file.is_up_to_date(&head) {
            return Ok(());
        }
        contents.flush(Some(head))
    }

    /// Moves records to the file if many have gathered.
    pub(crate) fn spill(&self) -> Result<(), ReadError> {
        let mut contents = self.write();
        if contents.unwritten.bytes < UNWRITTEN_BYTES {
            return Ok(());
        }
        contents.flush(None)
    }

    /// Unlocks the file, even if an abandoned request still holds the store.
    pub(crate) fn close(&self) {
        if let Some(file) = &mut self.write().file {
            file.close();
        }
    }

    fn read(&self) -> RwLockReadGuard<'_, Contents> {
        self.0.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn write(&self) -> RwLockWriteGuard<'_, Contents> {
        self.0.write().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Contents {
    fn flush(&mut self, head: Option<Vec<u8>>) -> Result<(), ReadError> {
        let Some(file) = &mut self.file else {
            return Ok(());
        };
        let records = &mut self.unwritten;
        file.write(records, head)?;
        *records = Records {
            nodes_before: records.nodes_before + records.nodes.len() as u64,
            ..Records::default()
        };
        Ok(())
    }
}
