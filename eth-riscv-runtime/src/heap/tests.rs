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
        // SAFETY: `grow` hands out each page once.
        unsafe {
            self.heap
                .allocate(Layout::from_size_align(size, align).unwrap(), grow)
        }
    }

    fn release(&mut self, block: *mut u8, size: usize) {
        // SAFETY: the tests release each block once, with its size.
        unsafe { self.heap.release(block, size) }
    }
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
            .map(|(size, align)| (arena.allocate(size, align).unwrap(), size));
        assert_eq!(blocks[1].0.addr() % 64, 0);
        blocks
            .into_iter()
            .for_each(|(block, size)| arena.release(block, size));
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
        steps in prop::collection::vec((1..3000usize, 0..13u32, any::<Option<usize>>()), 1..200),
    ) {
        let mut arena = Arena::new();
        let mut live: Vec<(*mut u8, usize)> = Vec::new();
        for (size, shift, victim) in steps {
            let block = arena.allocate(size, 1 << shift).unwrap();
            let end = block.wrapping_add(size);
            prop_assert_eq!(block.addr() % (1 << shift), 0);
            prop_assert!(block.addr() >= arena.start && end.addr() <= arena.start + arena.grown);
            prop_assert!(live.iter().all(|&(other, len)| end <= other || other.wrapping_add(len) <= block));
            live.push((block, size));
            if let Some(victim) = victim {
                let (block, size) = live.swap_remove(victim % live.len());
                arena.release(block, size);
            }
        }
    }
}
