extern crate std;

use std::{vec, vec::Vec};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

#[derive(Clone)]
#[repr(align(1024))]
struct Page(#[expect(dead_code, reason = "reached through pointers")] [u8; PAGE_SIZE as usize]);

/// A heap over memory that grows as the machine's does.
struct Arena {
    heap: Heap,
    start: usize,
    grown: usize,
    pages: Vec<Page>,
}

impl Arena {
    fn new() -> Self {
        let mut pages = vec![Page([0; _]); 2048];
        Self {
            heap: Heap::EMPTY,
            start: pages.as_mut_ptr().expose_provenance(),
            grown: 0,
            pages,
        }
    }

    fn allocate(&mut self, size: usize, align: usize) -> Option<*mut u8> {
        let grow = |bytes| {
            let fresh = self.start + self.grown;
            self.grown += bytes;
            assert!(self.grown <= size_of_val(&*self.pages));
            fresh
        };
        let layout = Layout::from_size_align(size, align).unwrap();
        // SAFETY: `grow` hands out each page once, and the block is for this layout.
        unsafe {
            Some(place_in(
                self.heap.allocate(block_size(layout), grow)?,
                layout,
            ))
        }
    }

    fn release(&mut self, start: *mut u8, size: usize, align: usize) {
        let layout = Layout::from_size_align(size, align).unwrap();
        // SAFETY: the tests release each block once, with its layout.
        unsafe {
            self.heap
                .release(block_of(start, layout), block_size(layout))
        }
    }

    fn reallocate(&mut self, block: *mut u8, size: usize, new_size: usize) -> *mut u8 {
        if self.heap.resize(block, size, new_size) {
            return block;
        }
        let moved = self.allocate(new_size, 1).unwrap();
        self.release(block, size, 1);
        moved
    }
}

#[test]
fn a_block_stays_where_it_is_within_its_class_or_at_the_end() {
    let mut arena = Arena::new();
    let [first, last] = [8, 8].map(|size| arena.allocate(size, 1).unwrap());
    assert!(arena.heap.resize(first, 8, 16));
    assert!(!arena.heap.resize(first, 16, 17));
    assert!(arena.heap.resize(last, 8, 500));
    assert!(!arena.heap.resize(last, 500, 2000));
    assert!(!arena.heap.resize(last, 500, isize::MAX as usize));
    assert_eq!(arena.allocate(1, 1), Some(last.wrapping_add(512)));
}

#[test]
fn growing_and_freeing_in_a_loop_keeps_memory_from_growing() {
    let mut arena = Arena::new();
    for _ in 0..10_000 {
        let mut block = arena.allocate(8, 1).unwrap();
        for size in [8, 16, 32, 64, 128] {
            block = arena.reallocate(block, size, size * 2);
        }
        arena.release(block, 256, 1);
    }
    assert_eq!(arena.grown, PAGE_SIZE as usize);
}

#[test]
fn each_class_has_one_size_that_holds_its_requests() {
    let mut sizes = [None; CLASSES];
    for request in (1..5000).chain((1..=MAX_MEMORY_SIZE as usize).rev().step_by(997)) {
        let (class, size) = size_class(request);
        assert!(
            size >= request && size < request + request / 2 + 16,
            "{request} gets {size}"
        );
        assert_eq!(*sizes[class].get_or_insert(size), size);
    }
}

#[test]
fn freeing_in_a_loop_keeps_memory_from_growing() {
    let mut arena = Arena::new();
    for _ in 0..10_000 {
        let blocks = [(3, 1), (64, 64), (64, 1), (500, 8)]
            .map(|(size, align)| (arena.allocate(size, align).unwrap(), size, align));
        assert_eq!(blocks[1].0.addr() % 64, 0);
        blocks
            .into_iter()
            .for_each(|(block, size, align)| arena.release(block, size, align));
    }
    assert_eq!(arena.grown, PAGE_SIZE as usize);
}

#[test]
fn more_than_a_frame_can_hold_is_refused_without_growing() {
    let mut arena = Arena::new();
    assert_eq!(arena.allocate(MAX_MEMORY_SIZE as usize + 1, 1), None);
    assert_eq!(arena.allocate(isize::MAX as usize, 1), None);
    assert_eq!(arena.grown, 0);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(55), cases: 64, ..Default::default() })]

    #[test]
    fn live_blocks_are_aligned_and_apart(
        steps in prop::collection::vec(
            (1..3000usize, 0..13u32, prop::option::of(1..3000usize), any::<Option<usize>>()),
            1..200,
        ),
    ) {
        let mut arena = Arena::new();
        let mut live: Vec<(*mut u8, usize, usize)> = Vec::new();
        for (mut size, shift, new_size, victim) in steps {
            let align = 1 << shift;
            let mut block = arena.allocate(size, align).unwrap();
            if let Some(new_size) = new_size.filter(|_| align <= ALIGNMENT) {
                (block, size) = (arena.reallocate(block, size, new_size), new_size);
            }
            let end = block.wrapping_add(size);
            prop_assert_eq!(block.addr() % align, 0);
            prop_assert!(block.addr() >= arena.start && end.addr() <= arena.start + arena.grown);
            prop_assert!(live.iter().all(|&(other, len, _)| end <= other || other.wrapping_add(len) <= block));
            // SAFETY: it is in the arena. This would spoil what the heap keeps in a wrong place.
            unsafe { block.write_bytes(0xFF, size) };
            live.push((block, size, align));
            if let Some(victim) = victim {
                let (block, size, align) = live.swap_remove(victim % live.len());
                arena.release(block, size, align);
            }
        }
    }
}
