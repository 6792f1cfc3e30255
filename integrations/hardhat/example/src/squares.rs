//! A table that is too large for one image, so the builder puts it in parts.

use eth_riscv_runtime::prelude::v2::*;

static TABLE: [u64; 10_000] = {
    let (mut table, mut number) = ([0; 10_000], 0);
    while number < table.len() {
        table[number] = (number * number) as u64;
        number += 1;
    }
    table
};

#[storage]
pub struct Squares;

#[contract]
impl Squares {
    pub fn square(&self, number: u16) -> u64 {
        TABLE[usize::from(number)]
    }
}
