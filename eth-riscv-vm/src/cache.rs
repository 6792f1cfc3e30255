//! Decoded programs, kept by the hash of their code.

use crate::{ImageError, Program};
use bytes::Bytes;
use quick_cache::{OptionsBuilder, Weighter, sync::Cache};
use std::{fmt, sync::Arc};

const DEFAULT_BYTE_LIMIT: usize = 128 << 20;

/// What a small contract weighs. It only sizes the cache's bookkeeping.
const TYPICAL_PROGRAM_BYTES: usize = 32 << 10;

/// A cache of programs, decoded and compiled, with one limit in bytes. Clones share it, also across threads.
///
/// What it holds changes how fast a call is, and never its gas or its result.
#[derive(Clone)]
pub struct ProgramCache(Arc<Cache<[u8; 32], Entry, BySize>>);

/// The cache needs a weight that does not change, so a program that grows gets a new entry.
#[derive(Clone)]
struct Entry {
    program: Arc<Program>,
    bytes: usize,
}

impl Entry {
    fn new(program: &Arc<Program>) -> Self {
        Self {
            program: Arc::clone(program),
            bytes: program.host_bytes(),
        }
    }
}

#[derive(Clone)]
struct BySize;

impl Weighter<[u8; 32], Entry> for BySize {
    fn weight(&self, _: &[u8; 32], entry: &Entry) -> u64 {
        entry.bytes as u64
    }
}

impl ProgramCache {
    /// A cache that keeps at most `byte_limit` bytes of programs. The default is 128 MiB.
    pub fn new(byte_limit: usize) -> Self {
        // A shard refuses what outweighs its share, so a small cache must not be split.
        let shards = (byte_limit >> 26).clamp(1, 16);
        let options = OptionsBuilder::new()
            .shards(shards)
            .weight_capacity(byte_limit as u64)
            .estimated_items_capacity((byte_limit / TYPICAL_PROGRAM_BYTES).clamp(1, 1 << 16))
            .build()
            .expect("both capacities are set");
        Self(Arc::new(Cache::with_options(
            options,
            BySize,
            Default::default(),
            Default::default(),
        )))
    }

    /// The program of this deployed code. [`Image::load_fuel`](crate::Image::load_fuel) pays for it.
    ///
    /// The bytes are compared too, so a stale or made-up `code_hash` only costs time.
    #[inline]
    #[doc(hidden)]
    pub fn get_or_load(
        &self,
        code_hash: [u8; 32],
        deployed: &Bytes,
    ) -> Result<Arc<Program>, ImageError> {
        match self.0.get(&code_hash) {
            Some(Entry { program, .. }) if program.is_loaded_from(deployed) => Ok(program),
            _ => self.load(code_hash, deployed),
        }
    }

    fn load(&self, code_hash: [u8; 32], deployed: &Bytes) -> Result<Arc<Program>, ImageError> {
        let (mut program, cache) = (Program::load(deployed)?, Arc::downgrade(&self.0));
        program.on_compiled = Some(Box::new(move |program| {
            if let Some(cache) = cache.upgrade() {
                cache.insert(code_hash, Entry::new(program));
            }
        }));
        let program = Arc::new(program);
        self.0.insert(code_hash, Entry::new(&program));
        Ok(program)
    }

    /// How many bytes the cached programs take once all their pages are decoded.
    pub fn size(&self) -> usize {
        self.0.weight() as usize
    }
}

impl Default for ProgramCache {
    fn default() -> Self {
        Self::new(DEFAULT_BYTE_LIMIT)
    }
}

impl fmt::Debug for ProgramCache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ProgramCache")
            .field("size", &self.size())
            .finish_non_exhaustive()
    }
}
