//! Each operator of the checked integers, to compare with Solidity's.

use eth_riscv_runtime::prelude::v2::*;
use num::{I72, U112};

#[storage]
pub struct Operators {}

macro_rules! apply {
    ($operator:expr, $a:expr, $b:expr, $distance:expr) => {
        match $operator {
            0 => $a + $b,
            1 => $a - $b,
            2 => $a * $b,
            3 => $a / $b,
            4 => $a % $b,
            5 => $a << $distance,
            6 => $a >> $distance,
            7 => $a.pow($distance.into()),
            8 => [$a, $b, $a].iter().sum(),
            9 => $a & $b | !$a ^ $b,
            _ => {
                let mut result = $a;
                result += $b;
                result *= 3;
                result
            }
        }
    };
}

#[contract]
impl Operators {
    pub fn unsigned(operator: u8, a: U256, b: U256, distance: u16) -> U256 {
        apply!(operator, a, b, distance)
    }

    pub fn signed(operator: u8, a: I256, b: I256, distance: u16) -> I256 {
        apply!(operator, a, b, distance)
    }

    pub fn narrow_unsigned(operator: u8, a: U112, b: U112, distance: u16) -> U112 {
        apply!(operator, a, b, distance)
    }

    pub fn narrow_signed(operator: u8, a: I72, b: I72, distance: u16) -> I72 {
        apply!(operator, a, b, distance)
    }

    pub fn negate(a: I256) -> (I256, I256, U256) {
        (-a, a.abs(), a.unsigned_abs())
    }

    pub fn modular(a: U256, b: U256, modulus: U256) -> (U256, U256) {
        (a.add_mod(b, modulus), a.mul_mod(b, modulus))
    }

    pub fn mul_div(a: U256, b: U256, divisor: U256, up: bool) -> U256 {
        a.mul_div(b, divisor, if up { Rounding::Up } else { Rounding::Down })
    }

    pub fn root(a: U256, divisor: U256) -> (U256, U256) {
        (a.isqrt(), a.div_ceil(divisor))
    }
}
