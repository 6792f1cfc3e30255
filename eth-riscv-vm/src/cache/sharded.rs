//! The cache's store on a host with threads. It keeps the programs that are used most.

use super::{Entry, Key};
use crate::Program;
use quick_cache::{OptionsBuilder, Weighter, sync::Cache};
use std::sync::Arc;

/// What a small contract weighs. It only sizes the bookkeeping.
const TYPICAL_PROGRAM_BYTES: usize = 32 << 10;

pub(super) struct Store(Cache<Key, Entry, BySize>);

#[derive(Clone)]
struct BySize;

impl Weighter<Key, Entry> for BySize {
    fn weight(&self, _: &Key, entry: &Entry) -> u64 {
        entry.bytes as u64
    }
}

impl Store {
    pub(super) fn new(byte_limit: usize) -> Self {
        // A shard refuses what outweighs its share, so a small cache must not be split.
        let shards = (byte_limit >> 26).clamp(1, 16);
        let options = OptionsBuilder::new()
            .shards(shards)
            .weight_capacity(byte_limit as u64)
            .estimated_items_capacity((byte_limit / TYPICAL_PROGRAM_BYTES).clamp(1, 1 << 16))
            .build()
            .expect("both capacities are set");
        let (hasher, lifecycle) = Default::default();
        Self(Cache::with_options(options, BySize, hasher, lifecycle))
    }

    #[inline]
    pub(super) fn get(&self, key: &Key) -> Option<Arc<Program>> {
        self.0.get(key).map(|entry| entry.program)
    }

    pub(super) fn insert(&self, key: Key, entry: Entry) {
        self.0.insert(key, entry);
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.0.weight() as usize
    }
}
