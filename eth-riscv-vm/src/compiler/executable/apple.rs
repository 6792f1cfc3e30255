//! JIT memory on Apple silicon, the only kind that macOS's hardened runtime allows.
//!
//! It is mapped with `MAP_JIT`. Each thread sees all such memory as executable or as writable, never
//! both, and switches between the two without affecting other threads.

use libc::{MAP_ANON, MAP_FAILED, MAP_JIT, MAP_PRIVATE, PROT_EXEC, PROT_READ, PROT_WRITE};

pub(super) struct Mapping {
    start: *mut u8,
    len: usize,
}

// SAFETY: it owns its mapping, and `write` has its callers keep writers apart.
unsafe impl Send for Mapping {}
// SAFETY: the same.
unsafe impl Sync for Mapping {}

impl Mapping {
    /// `None` if the system refuses, or has no protection by thread, as in some virtual machines.
    pub(super) fn new(len: usize) -> Option<Self> {
        // SAFETY: it only answers a question.
        if unsafe { libc::pthread_jit_write_protect_supported_np() } == 0 {
            return None;
        }
        let protection = PROT_READ | PROT_WRITE | PROT_EXEC;
        let flags = MAP_PRIVATE | MAP_ANON | MAP_JIT;
        // SAFETY: a new anonymous mapping, where the system chooses, changes no existing memory.
        let start = unsafe { libc::mmap(std::ptr::null_mut(), len, protection, flags, -1, 0) };
        if start == MAP_FAILED {
            return None;
        }
        let start = start.cast::<u8>();
        Some(Self { start, len })
    }

    /// # Safety
    /// The range must be in the mapping, and nothing else may have used it or be using it.
    pub(super) unsafe fn write(&self, offset: usize, code: &[u8]) -> Option<()> {
        // SAFETY: the caller promises the range, and this thread runs no JIT code between the two
        // switches.
        unsafe {
            libc::pthread_jit_write_protect_np(0);
            let start = self.start.add(offset);
            start.copy_from_nonoverlapping(code.as_ptr(), code.len());
            libc::pthread_jit_write_protect_np(1);
        }
        Some(())
    }

    pub(super) fn as_ptr(&self) -> *const u8 {
        self.start
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: this is the mapping that `new` made, and no borrow of it is left.
        unsafe { libc::munmap(self.start.cast(), self.len) };
    }
}
