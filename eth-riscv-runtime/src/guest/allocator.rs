//! The global allocator: one [`Heap`] over the `GrowMemory` syscall.

use core::alloc::{GlobalAlloc, Layout};
use core::cell::UnsafeCell;
use core::ptr::NonNull;

use crate::error::Panic;
use crate::heap::{ALIGNMENT, Heap, block_of, block_size, place_in};
use crate::sys::{Syscall, ecall};

struct Allocator(UnsafeCell<Heap>);

#[global_allocator]
static ALLOCATOR: Allocator = Allocator(UnsafeCell::new(Heap::EMPTY));

// SAFETY: the machine has one hart and no interrupts.
unsafe impl Sync for Allocator {}

/// Its type shows the compiler that allocation never gives null, so that `alloc`'s handler for
/// that, which formats a message, is left out.
///
/// Inlined for a constant size, it is a few instructions that take a block from one list.
#[cfg_attr(r55_fast, inline)]
#[cfg_attr(not(r55_fast), inline(never))]
pub(crate) fn allocate(size: usize) -> NonNull<u8> {
    // SAFETY: nothing else borrows the heap meanwhile, and the syscall gives fresh pages or halts.
    // No block is at address zero.
    unsafe {
        let heap = &mut *ALLOCATOR.0.get();
        let block = heap.allocate(size, |bytes| ecall!(Syscall::GrowMemory, bytes));
        NonNull::new_unchecked(Panic::OutOfMemory.unless_some(block))
    }
}

// SAFETY: `Heap` gives out blocks that do not overlap, and `place_in` aligns within them.
unsafe impl GlobalAlloc for Allocator {
    #[inline(always)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: it is a block of that size, in which no address is zero.
        unsafe {
            let start = place_in(allocate(block_size(layout)).as_ptr(), layout);
            NonNull::new_unchecked(start).as_ptr()
        }
    }

    #[cfg_attr(r55_fast, inline)]
    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise, and nothing else borrows the heap meanwhile.
        unsafe { (*self.0.get()).release(block_of(start, layout), block_size(layout)) }
    }

    #[inline]
    unsafe fn realloc(&self, start: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        // SAFETY: the caller's promises, and nothing else borrows the heap meanwhile.
        unsafe {
            if cfg!(r55_fast)
                && layout.align() <= ALIGNMENT
                && (*self.0.get()).resize(start, layout.size(), new_size)
            {
                return start;
            }
            let moved = self.alloc(Layout::from_size_align_unchecked(new_size, layout.align()));
            moved.copy_from_nonoverlapping(start, layout.size().min(new_size));
            self.dealloc(start, layout);
            moved
        }
    }
}
