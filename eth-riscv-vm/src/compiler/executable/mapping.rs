//! Memory that is written, and then made executable.

pub(super) struct Mapping(memmap2::Mmap);

impl Mapping {
    /// `None` if the system refuses.
    pub(super) fn new(code: &[u8]) -> Option<Self> {
        let mut mapping = memmap2::MmapMut::map_anon(code.len()).ok()?;
        mapping.copy_from_slice(code);
        mapping.make_exec().ok().map(Self)
    }

    #[inline(always)]
    pub(super) fn bytes(&self) -> &[u8] {
        &self.0
    }
}
