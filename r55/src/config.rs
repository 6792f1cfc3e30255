//! What a chain can choose about its RISC-V contracts.

use eth_riscv_syscalls::memory_map::MAX_MEMORY_SIZE;
use eth_riscv_vm::{DEFAULT_MAX_CREATION_SIZE, DEFAULT_MAX_IMAGE_SIZE, Engine, ProgramCache};

/// The settings of an [`R55Evm`](crate::R55Evm). All but the cache and the engine are rules of consensus.
///
/// EVM code is not affected: it keeps the limits in revm's `CfgEnv`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Config {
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

impl Default for Config {
    fn default() -> Self {
        Self {
            cache: ProgramCache::default(),
            engine: Engine::default(),
            max_code_size: DEFAULT_MAX_IMAGE_SIZE,
            max_creation_size: DEFAULT_MAX_CREATION_SIZE,
            max_frame_memory: MAX_MEMORY_SIZE,
            max_total_memory: 64 << 20,
        }
    }
}
