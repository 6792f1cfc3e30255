//! Decoded programs, kept by the hash of their code.

#[cfg_attr(feature = "std", path = "sharded.rs")]
#[cfg_attr(not(feature = "std"), path = "queue.rs")]
mod store;

use crate::counters::Counters;
use crate::rules::Rules;
use crate::{CreationCode, Image, ImageError, Program};
use alloc::{boxed::Box, sync::Arc};
use bytes::Bytes;
use core::{fmt, time::Duration};
use store::Store;

const DEFAULT_BYTE_LIMIT: usize = 128 << 20;

/// A cache of programs, decoded and compiled, with one limit in bytes. Clones share it, also across threads.
///
/// What it holds changes how fast a call is, and never its gas or its result.
#[derive(Clone)]
pub struct ProgramCache {
    store: Arc<Store>,
    counters: Arc<Counters>,
    byte_limit: usize,
}

/// What a [`ProgramCache`] holds, and what it and the JITs have done since it was made.
///
/// `programs` and `bytes` rise and fall. The others only rise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CacheStats {
    /// How often a transaction found the program of a contract that it had not called yet.
    pub hits: u64,
    /// How often a program had to be loaded from its code, for a call or to warm the cache.
    pub misses: u64,
    /// How many programs the cache holds.
    pub programs: usize,
    /// How much memory they take, as [`ProgramCache::size`] gives it.
    pub bytes: usize,
    /// How many pages of code the baseline JIT has compiled, those of constructors included.
    pub baseline_pages: u64,
    /// The time that took, over all threads.
    pub baseline_time: Duration,
    /// How many programs the optimising JIT has compiled.
    pub optimised_programs: u64,
    /// The time that took, over all threads.
    pub optimising_time: Duration,
}

/// Prices are built into decoded and native code, so each table has a program of its own.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Key {
    code_hash: [u8; 32],
    rules_id: u128,
}

/// The store needs a weight that does not change, so a program that grows gets a new entry.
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

impl ProgramCache {
    /// A cache that keeps at most `byte_limit` bytes of programs. The default is 128 MiB.
    pub fn new(byte_limit: usize) -> Self {
        Self {
            store: Arc::new(Store::new(byte_limit)),
            counters: Arc::default(),
            byte_limit,
        }
    }

    /// The program of this deployed code, at its version's own prices.
    #[doc(hidden)]
    pub fn get_or_load(
        &self,
        code_hash: [u8; 32],
        deployed: &Bytes,
    ) -> Result<Arc<Program>, ImageError> {
        self.program(code_hash, deployed, Image::parse(deployed)?.version.rules())
    }

    /// The program of this deployed code, under rules for its version.
    ///
    /// The bytes are compared too, so a stale or made-up `code_hash` only costs time.
    #[inline]
    #[doc(hidden)]
    pub fn program(
        &self,
        code_hash: [u8; 32],
        deployed: &Bytes,
        rules: &Rules,
    ) -> Result<Arc<Program>, ImageError> {
        let key = Key {
            code_hash,
            rules_id: rules.id,
        };
        match self.store.get(&key) {
            Some(program) if program.is_loaded_from(deployed) => {
                self.count_hit();
                Ok(program)
            }
            _ => self.load(key, deployed, rules),
        }
    }

    fn load(&self, key: Key, deployed: &Bytes, rules: &Rules) -> Result<Arc<Program>, ImageError> {
        let mut program = Program::load(deployed, rules)?;
        let store = Arc::downgrade(&self.store);
        program.counters = Arc::clone(&self.counters);
        program.on_compiled = Some(Box::new(move |program| {
            if let Some(store) = store.upgrade() {
                store.insert(key, Entry::new(program));
            }
        }));
        let program = Arc::new(program);
        self.store.insert(key, Entry::new(&program));
        self.counters.misses.add(1);
        Ok(program)
    }

    /// A constructor's program. It runs once, so it is not kept, but compiling it is counted.
    #[doc(hidden)]
    pub fn constructor(
        &self,
        creation: &CreationCode<'_>,
        parts: &[impl AsRef<[u8]>],
        rules: &Rules,
    ) -> Result<Arc<Program>, ImageError> {
        let mut program = Program::load_constructor(creation, parts, rules)?;
        program.counters = Arc::clone(&self.counters);
        Ok(Arc::new(program))
    }

    /// Counts a use of a program that the caller has from an earlier look-up.
    #[inline]
    #[doc(hidden)]
    pub fn count_hit(&self) {
        self.counters.hits.add(1);
    }

    /// How many bytes the cached programs take once all their pages are decoded.
    pub fn size(&self) -> usize {
        self.store.bytes()
    }

    /// The most bytes that it keeps.
    pub fn byte_limit(&self) -> usize {
        self.byte_limit
    }

    /// Its counters, for a node's metrics. Any thread may read them at any time.
    pub fn stats(&self) -> CacheStats {
        let counters = &self.counters;
        CacheStats {
            hits: counters.hits.get(),
            misses: counters.misses.get(),
            programs: self.store.len(),
            bytes: self.size(),
            baseline_pages: counters.baseline_pages.get(),
            baseline_time: Duration::from_nanos(counters.baseline_nanos.get()),
            optimised_programs: counters.optimised_programs.get(),
            optimising_time: Duration::from_nanos(counters.optimising_nanos.get()),
        }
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
