//! An allocator that frees, starts as all zeros, and is small enough to link into every contract.
//!
//! Sizes are rounded up to a class, two classes to each doubling. A freed block waits in its
//! class's list for the next request; blocks are never split or joined.

use core::{alloc::Layout, ptr};

use eth_riscv_syscalls::memory_map::{MAX_MEMORY_SIZE, PAGE_SIZE};

/// The smallest block is `1 << MIN_SHIFT` bytes, and every block is aligned to that.
const MIN_SHIFT: u32 = 4;
pub(crate) const ALIGNMENT: usize = 1 << MIN_SHIFT;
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

    /// A block of `size` bytes, aligned to [`ALIGNMENT`], or `None` if no frame could hold one.
    ///
    /// # Safety
    /// `grow(bytes)` must give the page-aligned address of that many fresh bytes.
    #[inline(always)]
    pub(crate) unsafe fn allocate(
        &mut self,
        size: usize,
        grow: impl FnMut(usize) -> usize,
    ) -> Option<*mut u8> {
        let (class, size) = size_class(size);
        let list = self.free.get_mut(class)?;
        // SAFETY: a list holds only blocks that `release` was given and linked.
        if let Some(block) = unsafe { list.as_ref() } {
            return Some(core::mem::replace(list, block.next).cast());
        }
        Some(self.take_fresh(size, grow))
    }

    /// Fast code inlines all but this.
    #[cfg_attr(r55_fast, inline(never))]
    #[cfg_attr(not(r55_fast), inline(always))]
    fn take_fresh(&mut self, size: usize, mut grow: impl FnMut(usize) -> usize) -> *mut u8 {
        loop {
            let (start, end) = (self.next, self.next.wrapping_add(size));
            if end <= self.end {
                self.next = end;
                return ptr::with_exposed_provenance_mut(start);
            }
            let bytes = round_up(end.wrapping_sub(self.end), PAGE_SIZE as usize);
            let fresh = grow(bytes);
            if fresh != self.end {
                self.next = fresh;
            }
            self.end = fresh.wrapping_add(bytes);
        }
    }

    /// Changes the size of a block without moving it, and says whether it could.
    #[inline(always)]
    pub(crate) fn resize(&mut self, block: *mut u8, old_size: usize, new_size: usize) -> bool {
        let ((_, old_size), (class, new_size)) = (size_class(old_size), size_class(new_size));
        if new_size == old_size {
            return true;
        }
        let end = block.addr().wrapping_add(new_size);
        // If it passed over a free block, a loop that grows and frees would take ever more memory.
        let grows = block.addr().wrapping_add(old_size) == self.next
            && self.free.get(class).is_some_and(|list| list.is_null())
            && end <= self.end;
        if grows {
            self.next = end;
        }
        grows
    }

    /// # Safety
    /// `block` must come from `allocate`, have this `size` now, and not be used again.
    #[inline(always)]
    pub(crate) unsafe fn release(&mut self, block: *mut u8, size: usize) {
        let block = block.cast::<FreeBlock>();
        // SAFETY: the block has this class, and every block has room and alignment for a link.
        unsafe {
            let list = self.free.get_unchecked_mut(size_class(size).0);
            block.write(FreeBlock {
                next: core::mem::replace(list, block),
            });
        }
    }
}

/// The size of the block that serves `layout`. One that needs more than [`ALIGNMENT`] starts some
/// way into a larger block, and has that block's address just before it.
#[inline(always)]
pub(crate) fn block_size(layout: Layout) -> usize {
    let slack = if layout.align() > ALIGNMENT {
        layout.align()
    } else {
        0
    };
    layout.size().wrapping_add(slack)
}

/// Where `layout` starts in its block.
///
/// # Safety
/// `block` must come from [`Heap::allocate`] for its [`block_size`].
#[inline(always)]
pub(crate) unsafe fn place_in(block: *mut u8, layout: Layout) -> *mut u8 {
    if layout.align() <= ALIGNMENT {
        return block;
    }
    let start = block.map_addr(|address| round_up(address.wrapping_add(1), layout.align()));
    // SAFETY: it is at least `ALIGNMENT` bytes into the block, and at most the slack.
    unsafe { start.cast::<*mut u8>().sub(1).write(block) };
    start
}

/// The reverse of [`place_in`].
///
/// # Safety
/// `start` must come from that, with this `layout`.
#[inline(always)]
pub(crate) unsafe fn block_of(start: *mut u8, layout: Layout) -> *mut u8 {
    if layout.align() <= ALIGNMENT {
        return start;
    }
    // SAFETY: `place_in` wrote it.
    unsafe { start.cast::<*mut u8>().sub(1).read() }
}

#[cfg(test)]
mod tests;
