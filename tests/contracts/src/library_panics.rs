//! Panics that libraries raise with arguments, alone and beside the author's. They have no twins.

use core::fmt;

use eth_riscv_runtime::prelude::*;
use eth_riscv_runtime::primitives::U64;

/// Fails in a library for a `number` of 2^64 or more, if `how` is under 5.
fn fail_in_library(how: u8, number: U256) -> u64 {
    match how {
        0 => u64::try_from(number).unwrap(),
        1 => u64::try_from(number).expect("a small number"),
        2 => number.to(),
        3 => U64::from(number).as_limbs()[0],
        4 => B256::from_slice(&[7; 40][..number.bit_len().min(40)])[0].into(),
        _ => 0,
    }
}

#[storage]
pub struct LibraryPanics {}

#[contract]
impl LibraryPanics {
    pub fn fail(how: u8, number: U256) -> u64 {
        assert!(how < 5, "the author's text");
        fail_in_library(how, number)
    }
}

struct Celsius(u8);

impl fmt::Display for Celsius {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} degrees", self.0)
    }
}

#[storage]
pub struct MixedPanics {}

#[contract]
impl MixedPanics {
    pub fn fail(how: u8, number: U256) -> Result<u64, String> {
        match how {
            5 => assert!(number.is_zero(), "{how} takes no {}", Celsius(how)),
            6 => assert_eq!(i32::from(how), -1, "the sides differ"),
            7 => {
                let small = u64::try_from(number);
                return Ok(small.unwrap_or_else(|_| panic!("{how:#x} in a closure")));
            }
            8 => unreachable!("{:?}", Some(u16::from(how))),
            9 => return Err(format!("returned {how:b}")),
            // The optimiser may give this panic and ruint's one call, within the iterator's code.
            10 | 11 => {
                let numbers = core::hint::black_box(vec![U256::ONE, number]);
                let checked = numbers.into_iter().inspect(|it| {
                    assert!(how == 11 || it.bit_len() < 99, "{} bits", it.bit_len());
                });
                return Ok(checked
                    .map(U64::from)
                    .fold(0, |all, it| all ^ it.as_limbs()[0]));
            }
            _ => {}
        }
        Ok(fail_in_library(how, number))
    }
}
