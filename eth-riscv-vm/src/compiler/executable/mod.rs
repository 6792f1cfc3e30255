//! Memory that holds code. No thread can ever both write it and run it.

// Apple silicon does not fall back on the other kind: a hardened process may map that, and is then
// killed when it runs the code.
#[cfg_attr(all(target_os = "macos", target_arch = "aarch64"), path = "apple.rs")]
mod mapping;

use mapping::Mapping;
use std::ops::Deref;

pub(super) struct Executable(Mapping);

impl Executable {
    /// `None` if the system refuses.
    pub(super) fn new(code: &[u8]) -> Option<Self> {
        let memory = Self(Mapping::new(code)?);
        #[cfg(target_arch = "aarch64")]
        dynasmrt::cache_control::synchronize_icache(&memory);
        Some(memory)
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
        self.0.bytes()
    }
}
