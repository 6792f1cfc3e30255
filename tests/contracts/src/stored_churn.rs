//! Every kind of storage access that allocates, in a loop. It has no twin.

use core::hint::black_box;

use eth_riscv_runtime::prelude::*;

#[storage]
pub struct StoredChurn {
    lists: Mapping<SolString, Vector<Slot<Bytes>>>,
    counts: Mapping<u32, Slot<u32>>,
}

#[contract]
impl StoredChurn {
    /// Where blocks of several sizes are allocated afterwards: further up, if any access leaks.
    pub fn addresses_after(&mut self, rounds: u32) -> [u64; 5] {
        for _ in 0..rounds {
            let mut list = self.lists.entry_mut("key");
            list.push(vec![7; 70].into());
            black_box(list.iter().count());
            black_box(list.pop());
            self.counts.entry_mut(1).increase(1);
        }
        [8, 35, 70, 128, 4096].map(|len| black_box(vec![0u8; len]).leak().as_ptr().addr() as u64)
    }
}
