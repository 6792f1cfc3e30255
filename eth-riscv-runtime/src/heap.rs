//! An allocator that frees, starts as all zeros, and is small enough to link into every contract.
//!
//! Sizes are rounded up to a class, two classes to each doubling. A freed block waits in its
//! class's list for the next request; blocks are never split or joined.

use core::{alloc::Layout, ptr};

use eth_riscv_syscalls::memory_map::{MAX_MEMORY_SIZE, PAGE_SIZE};

/// The smallest block is `1 << MIN_SHIFT` bytes, and every block is aligned to that.
const MIN_SHIFT: u32 = 4;
const CLASSES: usize = size_class(MAX_MEMORY_SIZE as usize).0 + 1;

/// The class of a request for `size` bytes, and the size of its blocks.
#[inline(always)]
const fn size_class(size: usize) -> (usize, usize) {
    let last = size.wrapping_sub(1);
    let shift = (last >> 1 | 1 << MIN_SHIFT).ilog2();
    let steps = last >> shift;
    let class = (shift.wrapping_sub(MIN_SHIFT) as usize * 2).wrapping_add(steps);
    (class, steps.wrapping_add(1) << shift)
}

/// `align` is a power of two.
#[inline(always)]
const fn round_up(value: usize, align: usize) -> usize {
    value.wrapping_add(align).wrapping_sub(1) & align.wrapping_neg()
}

struct FreeBlock {
    next: *mut FreeBlock,
}

#[repr(C)]
pub(crate) struct Heap {
    /// Memory from `next` to `end` has never been given out.
    next: usize,
    end: usize,
    free: [*mut FreeBlock; CLASSES],
}

impl Heap {
    pub(crate) const EMPTY: Self = Self {
        next: 0,
        end: 0,
        free: [ptr::null_mut(); CLASSES],
    };

    /// A block for `layout`, or `None` if no frame could hold one.
    ///
    /// # Safety
    /// `grow(bytes)` must give the page-aligned address of that many fresh bytes.
    #[inline(always)]
    pub(crate) unsafe fn allocate(
        &mut self,
        layout: Layout,
        mut grow: impl FnMut(usize) -> usize,
    ) -> Option<*mut u8> {
        let (class, size) = size_class(layout.size());
        let mut link = self.free.get_mut(class)?;
        // SAFETY: a list holds only blocks that `release` was given and linked.
        while let Some(block) = unsafe { link.as_mut() } {
            if link.addr() & layout.align().wrapping_sub(1) == 0 {
                return Some(core::mem::replace(link, block.next).cast());
            }
            link = &mut block.next;
        }
        loop {
            let start = round_up(self.next, layout.align());
            let end = start.wrapping_add(size);
            if end <= self.end {
                self.next = end;
                return Some(ptr::with_exposed_provenance_mut(start));
            }
            let bytes = round_up(end.wrapping_sub(self.end), PAGE_SIZE as usize);
            let fresh = grow(bytes);
            if fresh != self.end {
                self.next = fresh;
            }
            self.end = fresh.wrapping_add(bytes);
        }
    }

    /// # Safety
    /// `block` must come from `allocate` with this `size`, and not be used again.
    #[inline(always)]
    pub(crate) unsafe fn release(&mut self, block: *mut u8, size: usize) {
        let block = block.cast::<FreeBlock>();
        // SAFETY: `allocate` found this class, and every block has room and alignment for a link.
        unsafe {
            let list = self.free.get_unchecked_mut(size_class(size).0);
            block.write(FreeBlock {
                next: core::mem::replace(list, block),
            });
        }
    }
}

#[cfg(test)]
mod tests;
