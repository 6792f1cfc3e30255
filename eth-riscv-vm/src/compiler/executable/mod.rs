//! Executable memory. No thread can ever both write and execute the same byte (W^X).

// Apple silicon does not fall back on the other kind: a hardened process may map that, and is then
// killed when it runs the code.
#[cfg_attr(all(target_os = "macos", target_arch = "aarch64"), path = "apple.rs")]
mod mapping;

use mapping::Mapping;

pub(super) struct Executable {
    mapping: Mapping,
    len: usize,
}

impl Executable {
    /// `None` if the system refuses.
    pub(super) fn new(code: &[u8]) -> Option<Self> {
        let memory = Self::reserve(code.len())?;
        // SAFETY: nothing has been written, and no other thread has the memory.
        unsafe { memory.write(0, code) }?;
        Some(memory)
    }

    /// Room for code that comes later. It takes none of the host's memory until then.
    pub(super) fn reserve(len: usize) -> Option<Self> {
        let mapping = Mapping::new(len)?;
        Some(Self { mapping, len })
    }

    /// The size of the host's pages, which are made executable whole.
    pub(super) fn granule() -> usize {
        region::page::size()
    }

    /// Adds code, and makes it executable. `None` if it does not fit, or the system refuses.
    ///
    /// # Safety
    /// No other call may have touched, or be touching, the granules that the code lies in.
    pub(super) unsafe fn write(&self, offset: usize, code: &[u8]) -> Option<()> {
        if offset + code.len() > self.len {
            return None;
        }
        // SAFETY: the range is in the mapping, and the caller promises the rest.
        unsafe { self.mapping.write(offset, code) }?;
        #[cfg(target_arch = "aarch64")]
        {
            // SAFETY: those bytes are readable, and will never be written again.
            let written =
                unsafe { std::slice::from_raw_parts(self.as_ptr().add(offset), code.len()) };
            dynasmrt::cache_control::synchronize_icache(written);
        }
        Some(())
    }

    #[inline(always)]
    pub(super) fn as_ptr(&self) -> *const u8 {
        self.mapping.as_ptr()
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// Call this before running the code. If another processor wrote it, this one may have fetched
    /// what was there before.
    #[inline(always)]
    pub(super) fn prepare_to_run(&self) {
        #[cfg(target_arch = "aarch64")]
        dynasmrt::cache_control::prepare_for_execution(&[]);
    }
}
