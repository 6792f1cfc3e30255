//! The global allocator: one [`Heap`] over the `GrowMemory` syscall.

use core::alloc::{GlobalAlloc, Layout};
use core::cell::UnsafeCell;
use core::ptr::NonNull;

use crate::buffer::within;
use crate::heap::Heap;
use crate::sys::{Syscall, ecall};

struct Allocator(UnsafeCell<Heap>);

#[global_allocator]
static ALLOCATOR: Allocator = Allocator(UnsafeCell::new(Heap::EMPTY));

// SAFETY: the machine has one hart and no interrupts.
unsafe impl Sync for Allocator {}

/// Its type shows the compiler that allocation never gives null, so that `alloc`'s handler for
/// that, which formats a message, is left out.
#[inline(never)]
fn allocate(layout: Layout) -> NonNull<u8> {
    // SAFETY: nothing else borrows the heap meanwhile, and the syscall gives fresh pages or halts.
    // No block is at address zero.
    unsafe {
        let heap = &mut *ALLOCATOR.0.get();
        let block = heap.allocate(layout, |bytes| ecall!(Syscall::GrowMemory, bytes));
        NonNull::new_unchecked(within(block))
    }
}

// SAFETY: `Heap` gives out aligned blocks that do not overlap.
unsafe impl GlobalAlloc for Allocator {
    #[inline(always)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        allocate(layout).as_ptr()
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise, and nothing else borrows the heap meanwhile.
        unsafe { (*self.0.get()).release(block, layout.size()) }
    }
}
