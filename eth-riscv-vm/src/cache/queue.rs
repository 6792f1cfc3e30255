//! The cache's store without `std`. Such a host runs a few blocks on one thread, so it is enough to
//! evict the oldest program first.

use super::{Entry, Key};
use crate::Program;
use alloc::collections::{BTreeMap, VecDeque};
use alloc::sync::Arc;
use spin::Mutex;

pub(super) struct Store {
    byte_limit: usize,
    queue: Mutex<Queue>,
}

#[derive(Default)]
struct Queue {
    entries: BTreeMap<Key, Entry>,
    oldest_first: VecDeque<Key>,
    bytes: usize,
}

impl Store {
    pub(super) fn new(byte_limit: usize) -> Self {
        Self {
            byte_limit,
            queue: Mutex::default(),
        }
    }

    pub(super) fn get(&self, key: &Key) -> Option<Arc<Program>> {
        Some(Arc::clone(&self.queue.lock().entries.get(key)?.program))
    }

    pub(super) fn insert(&self, key: Key, entry: Entry) {
        let mut queue = self.queue.lock();
        queue.bytes += entry.bytes;
        match queue.entries.insert(key, entry) {
            Some(replaced) => queue.bytes -= replaced.bytes,
            None => queue.oldest_first.push_back(key),
        }
        while queue.bytes > self.byte_limit
            && let Some(oldest) = queue.oldest_first.pop_front()
            && let Some(evicted) = queue.entries.remove(&oldest)
        {
            queue.bytes -= evicted.bytes;
        }
    }

    pub(super) fn len(&self) -> usize {
        self.queue.lock().entries.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.queue.lock().bytes
    }
}
