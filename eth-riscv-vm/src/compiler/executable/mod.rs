//! Memory that holds code. No thread can ever both write it and run it.

#[cfg(all(target_os = "macos", target_arch = "aarch64"))]
mod apple;

use std::ops::Deref;

pub(super) enum Executable {
    Protected(memmap2::Mmap),
    #[cfg(all(target_os = "macos", target_arch = "aarch64"))]
    Apple(apple::JitMemory),
}

impl Executable {
    /// `None` if the system refuses.
    pub(super) fn new(code: &[u8]) -> Option<Self> {
        let memory = Self::map(code)?;
        #[cfg(target_arch = "aarch64")]
        dynasmrt::cache_control::synchronize_icache(&memory);
        Some(memory)
    }

    fn map(code: &[u8]) -> Option<Self> {
        #[cfg(all(target_os = "macos", target_arch = "aarch64"))]
        if let Some(memory) = apple::JitMemory::new(code) {
            return Some(Self::Apple(memory));
        }
        let mut mapping = memmap2::MmapMut::map_anon(code.len()).ok()?;
        mapping.copy_from_slice(code);
        mapping.make_exec().ok().map(Self::Protected)
    }

    /// Call this before running the code. If another processor wrote it, this one may have fetched
    /// what was there before.
    #[inline(always)]
    pub(super) fn prepare_to_run(&self) {
        #[cfg(target_arch = "aarch64")]
        dynasmrt::cache_control::prepare_for_execution(self);
    }
}

impl Deref for Executable {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Protected(memory) => memory,
            #[cfg(all(target_os = "macos", target_arch = "aarch64"))]
            Self::Apple(memory) => memory.bytes(),
        }
    }
}
