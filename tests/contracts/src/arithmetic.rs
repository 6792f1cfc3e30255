//! Checked arithmetic on integers of each representation.

use eth_riscv_runtime::prelude::*;
use eth_riscv_runtime::primitives::aliases::{I72, U72};

#[derive(Abi)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
}

impl Operation {
    fn apply<T: Checked>(self, a: T, b: T, exponent: u8) -> T {
        match self {
            Self::Add => a.plus(b),
            Self::Subtract => a.minus(b),
            Self::Multiply => a.times(b),
            Self::Divide => a.divided_by(b),
            Self::Modulo => a.modulo(b),
            Self::Power => a.raised_to(exponent.into()),
        }
    }
}

#[storage]
pub struct Arithmetic {}

#[contract]
impl Arithmetic {
    pub fn on_u256(operation: Operation, a: U256, b: U256, exponent: u8) -> U256 {
        operation.apply(a, b, exponent)
    }

    pub fn on_i256(operation: Operation, a: I256, b: I256, exponent: u8) -> I256 {
        operation.apply(a, b, exponent)
    }

    pub fn on_u72(operation: Operation, a: U72, b: U72, exponent: u8) -> U72 {
        operation.apply(a, b, exponent)
    }

    pub fn on_i72(operation: Operation, a: I72, b: I72, exponent: u8) -> I72 {
        operation.apply(a, b, exponent)
    }

    pub fn on_i8(operation: Operation, a: i8, b: i8, exponent: u8) -> i8 {
        operation.apply(a, b, exponent)
    }

    pub fn wrap(a: U256, b: U256) -> [U256; 3] {
        [a + b, a - b, a * b]
    }

    pub fn divide(a: U256, b: U256, remainder: bool) -> U256 {
        if remainder { a % b } else { a / b }
    }

    pub fn divide_signed(a: I256, b: I256, remainder: bool) -> I256 {
        if remainder { a % b } else { a / b }
    }
}
