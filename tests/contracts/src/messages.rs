//! Three ways to revert with a text, to compare their sizes. They have no twins.

use core::hint::black_box;

use eth_riscv_runtime::prelude::*;

#[storage]
pub struct ReturnsText {}

#[contract]
impl ReturnsText {
    pub fn fail(how: u8) -> Result<(), &'static str> {
        match how {
            0 => Err("fixed text"),
            1 => Err("assertion failed: how > 1"),
            2 => Err("called `Option::unwrap()` on a `None` value"),
            _ => Err("a value"),
        }
    }
}

#[storage]
pub struct PanicsWithText {}

#[contract]
impl PanicsWithText {
    pub fn fail(how: u8) {
        match how {
            0 => panic!("fixed text"),
            1 => assert!(how > 1),
            2 => black_box(None).unwrap(),
            _ => black_box(None).expect("a value"),
        }
    }
}

#[storage]
pub struct PanicsWithNumber {}

#[contract]
impl PanicsWithNumber {
    pub fn fail(how: u8) {
        assert!(how > 0, "fixed text");
        panic!("failed at {how}");
    }
}
