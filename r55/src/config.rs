//! A chain's settings for RISC-V contracts, and the queries that a node makes of them.

use alloc::vec::Vec;

use eth_riscv_syscalls::memory_map::MAX_MEMORY_SIZE;
use eth_riscv_vm::{
    DEFAULT_MAX_CREATION_SIZE, DEFAULT_MAX_IMAGE_SIZE, Engine, ProgramCache, Version, has_magic,
};
use revm::{
    context::{Block, Cfg},
    primitives::{B256, B256Map, Bytes, hardfork::SpecId, keccak256},
};

use crate::schedule::{BlockTime, Schedule};

/// The settings of an [`R55Evm`](crate::R55Evm). All but the cache and the engine are rules of consensus.
///
/// EVM code is not affected: it keeps the limits in revm's `CfgEnv`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Config {
    /// When each version of R55 code runs, and at what prices.
    pub schedule: Schedule,
    /// Decoded programs. Give each EVM a clone of one cache, and they share it across threads.
    pub cache: ProgramCache,
    /// What runs RISC-V code. It changes speed, and never gas or results.
    pub engine: Engine,
    /// The most bytes of deployed R55 code. The default is 64 KiB.
    pub max_code_size: usize,
    /// The most bytes of R55 creation data, arguments included. The default is 128 KiB.
    pub max_creation_size: usize,
    /// The most bytes of memory in one RISC-V frame. The default, 16 MiB, is also the ceiling.
    pub max_frame_memory: u64,
    /// The most bytes of memory in all open frames of version 1 together. The default is 64 MiB.
    /// Later versions have no such limit: gas bounds their memory.
    pub max_total_memory: u64,
}

/// Every version runs from genesis, which suits tools and tests. A new chain should use
/// [`Config::for_new_chain`], since version 1 has known faults.
impl Default for Config {
    fn default() -> Self {
        Self::with_schedule(Schedule::from_genesis(Version::ALL))
    }
}

impl Config {
    /// The default limits, and only the latest version, from genesis.
    ///
    /// A later release may have a later version, so save the [`schedule`](Self::schedule) in the
    /// chain's genesis file, and have its nodes read it from there.
    pub fn for_new_chain() -> Self {
        Self::with_schedule(Schedule::from_genesis(&[Version::LATEST]))
    }

    /// The default limits, with a chain's own schedule.
    pub fn with_schedule(schedule: Schedule) -> Self {
        Self {
            schedule,
            cache: ProgramCache::default(),
            engine: Engine::default(),
            max_code_size: DEFAULT_MAX_IMAGE_SIZE,
            max_creation_size: DEFAULT_MAX_CREATION_SIZE,
            max_frame_memory: MAX_MEMORY_SIZE,
            max_total_memory: 64 << 20,
        }
    }

    /// A hash of the schedule and the four limits. Nodes that have the same one agree on R55.
    pub fn consensus_hash(&self) -> B256 {
        // No code is 4 GiB long, so `usize::MAX` means the same on hosts of each width.
        let size = |bytes: usize| u64::from(u32::try_from(bytes).unwrap_or(u32::MAX));
        let limits = [
            size(self.max_code_size),
            size(self.max_creation_size),
            self.max_frame_memory.min(MAX_MEMORY_SIZE),
            self.max_total_memory,
        ];
        let limits = limits.map(u64::to_be_bytes);
        keccak256([self.schedule.hash().as_slice(), limits.as_flattened()].concat())
    }

    /// The most bytes that a transaction with this creation data may have in `block`, for a
    /// transaction pool. It is `None` for EVM code before Shanghai, which has no limit.
    pub fn creation_limit(&self, data: &[u8], cfg: &impl Cfg, block: &impl Block) -> Option<usize> {
        if has_magic(data) && self.schedule.in_force(BlockTime::of(block)).has_begun() {
            return Some(self.max_creation_size);
        }
        let has_limit = cfg.spec().into().is_enabled_in(SpecId::SHANGHAI);
        has_limit.then(|| cfg.max_initcode_size())
    }

    /// Fills the cache after a restart: decodes and compiles contracts now, at the prices of `block`.
    /// Returns how many programs it has prepared.
    ///
    /// List the deployed code of the busiest contracts first, since this stops at three quarters of
    /// the cache's size. The code of a contract's parts may stand anywhere in the list. Code that
    /// would not run in `block`, EVM code included, is passed over.
    ///
    /// Nobody pays for this, and hostile code can take a second to compile. Other threads may run
    /// blocks meanwhile.
    pub fn warm_cache(&self, codes: impl IntoIterator<Item = Bytes>, block: &impl Block) -> usize {
        let (mut by_hash, mut hashes) = (B256Map::default(), Vec::new());
        for code in codes {
            let hash = keccak256(&code);
            if by_hash.insert(hash, code.0).is_none() {
                hashes.push(hash);
            }
        }

        let in_force = self.schedule.in_force(BlockTime::of(block));
        let (mut prepared, mut bytes) = (0, 0);
        for hash in hashes {
            // Filled to the brim, the cache would evict the first of the list.
            if bytes >= self.cache.byte_limit() / 4 * 3 {
                break;
            }
            let code = &by_hash[&hash];
            if let Some(version) = Version::of_code(code)
                && in_force.status(version).runs()
                && let Ok(program) = self.cache.program(hash.0, code, in_force.rules(version))
            {
                program.prepare(self.engine, |hash| by_hash.get(&B256::from(hash)).cloned());
                prepared += 1;
                bytes = bytes.saturating_add(program.host_bytes());
            }
        }
        prepared
    }
}
