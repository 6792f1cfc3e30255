//! Loads and stores with one bounds check each.

use crate::memory::Memory;

/// The memory that a contract can reach now.
pub(super) struct Window<'a> {
    bytes: &'a mut [u8],
    start: u64,
    /// For sizes 1, 2, 4 and 8, the first offset at which an access no longer fits.
    limits: [u64; 4],
}

impl<'a> Window<'a> {
    #[inline]
    pub(super) fn new(memory: &'a mut Memory) -> Self {
        let start = memory.start();
        let bytes = memory.reachable();
        let limits = [0, 1, 3, 7].map(|overhang| (bytes.len() as u64).saturating_sub(overhang));
        Self {
            bytes,
            start,
            limits,
        }
    }

    /// The `SIZE` bytes at `address`, if they are all inside.
    #[inline(always)]
    pub(super) fn get<const SIZE: usize>(&mut self, address: u64) -> Option<&mut [u8; SIZE]> {
        const { assert!(SIZE.is_power_of_two() && SIZE <= 8) };
        // An address below the start wraps to an offset above every limit.
        let offset = address.wrapping_sub(self.start);
        if offset >= self.limits[SIZE.ilog2() as usize] {
            return None;
        }
        // SAFETY: the limit is `len - (SIZE - 1)`, so `offset + SIZE <= len`. An array of bytes
        // needs no alignment, and it borrows `self`.
        Some(unsafe { &mut *self.bytes.as_mut_ptr().add(offset as usize).cast() })
    }
}
