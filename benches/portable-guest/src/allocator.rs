//! An allocator of the SDK's kind, so that the benchmark compares engines and not allocators.
//!
//! A size is rounded up to a power of two, and a freed block waits in a list for that size. It has
//! less to do than the SDK's, since its memory is all there from the start.

use core::alloc::{GlobalAlloc, Layout};
use core::cell::UnsafeCell;
use core::ptr;

const ARENA_LEN: usize = 4 << 20;
/// The size of the smallest block, and the alignment of all.
const GRAIN: usize = 16;

#[repr(C, align(16))]
struct Heap {
    arena: [u8; ARENA_LEN],
    used: usize,
    /// By the logarithm of their size. Each free block starts with the address of the next.
    free: [*mut u8; usize::BITS as usize],
}

struct Allocator(UnsafeCell<Heap>);

// SAFETY: the library is used from one thread.
unsafe impl Sync for Allocator {}

#[global_allocator]
static ALLOCATOR: Allocator = Allocator(UnsafeCell::new(Heap {
    arena: [0; _],
    used: 0,
    free: [ptr::null_mut(); _],
}));

/// The logarithm of the size of the block that holds `size` bytes.
fn class(size: usize) -> usize {
    ((size.wrapping_sub(1) | (GRAIN - 1)).ilog2() as usize + 1) % usize::BITS as usize
}

// SAFETY: blocks are aligned to `GRAIN`, lie inside the arena, and have one owner at a time.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.align() > GRAIN {
            return ptr::null_mut();
        }
        let (heap, class) = (self.0.get(), class(layout.size()));
        // SAFETY: there is one thread, and a list holds only blocks that `dealloc` linked.
        unsafe {
            let block = (*heap).free[class];
            if !block.is_null() {
                (*heap).free[class] = block.cast::<*mut u8>().read();
                return block;
            }
            let start = (*heap).used;
            if 1 << class > ARENA_LEN - start {
                return ptr::null_mut();
            }
            (*heap).used += 1 << class;
            (&raw mut (*heap).arena).cast::<u8>().add(start)
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: there is one thread, and every block has room and alignment for an address.
        unsafe {
            let list = &mut (*self.0.get()).free[class(layout.size())];
            block.cast::<*mut u8>().write(*list);
            *list = block;
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if class(size) == class(layout.size()) {
            return block;
        }
        // SAFETY: the caller promises that the block is ours, and that the new layout is valid.
        unsafe {
            let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}
