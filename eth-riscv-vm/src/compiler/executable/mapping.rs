//! Memory that is written, and then made executable.

use memmap2::{MmapMut, MmapRaw};
use region::Protection;

pub(super) struct Mapping(MmapRaw);

impl Mapping {
    /// `None` if the system refuses.
    pub(super) fn new(len: usize) -> Option<Self> {
        Some(Self(MmapMut::map_anon(len).ok()?.into()))
    }

    /// # Safety
    /// The range must be in the mapping, on pages that nothing else has used or is using.
    pub(super) unsafe fn write(&self, offset: usize, code: &[u8]) -> Option<()> {
        // One call that maps many pages is quicker than a fault for each. It may fail harmlessly.
        #[cfg(target_os = "linux")]
        if code.len() > region::page::size() {
            _ = (self.0).advise_range(memmap2::Advice::PopulateWrite, offset, code.len());
        }
        // SAFETY: the caller promises that these pages are still writable, and are ours alone.
        unsafe {
            let start = self.0.as_mut_ptr().add(offset);
            start.copy_from_nonoverlapping(code.as_ptr(), code.len());
            region::protect(start, code.len(), Protection::READ_EXECUTE).ok()
        }
    }

    #[inline(always)]
    pub(super) fn as_ptr(&self) -> *const u8 {
        self.0.as_ptr()
    }
}
