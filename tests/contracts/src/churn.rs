//! Allocates and frees in a loop. It has no twin.

extern crate alloc;

use alloc::boxed::Box;
use core::hint::black_box;

use eth_riscv_runtime::prelude::*;

#[repr(align(64))]
struct Aligned(u8);

#[storage]
pub struct Churn {}

#[contract]
impl Churn {
    /// The last round's addresses: of 3 bytes, of a 64-aligned value, and of a vector that has grown.
    pub fn addresses_after(rounds: u32) -> [u64; 3] {
        let mut addresses = [0; 3];
        for _ in 0..rounds {
            let small = black_box(Box::new([0u8; 3]));
            let aligned = black_box(Box::new(Aligned(0)));
            let mut grown = black_box(vec![0u8; 100]);
            grown.resize(1000, 1);
            addresses = [small.as_ptr(), &raw const aligned.0, grown.as_ptr()]
                .map(|block| block.addr() as u64);
        }
        addresses
    }
}
