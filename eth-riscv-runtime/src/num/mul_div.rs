//! A product divided by a third number, with no loss in between.

use alloy_primitives::U256 as Bits;

use super::U256;
use crate::error::Panic;
use crate::math::{div, mul, product_rem};
use crate::word::is_zero;

/// Which way an inexact quotient goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    /// Towards zero.
    Down,
    /// Away from zero.
    Up,
}

impl U256 {
    /// `self * factor / divisor`, where the product may have up to 512 bits.
    ///
    /// It is `Panic(0x12)` if `divisor` is zero, and `Panic(0x11)` if the result does not fit.
    ///
    /// ```
    /// use eth_riscv_runtime::prelude::v2::*;
    ///
    /// let (two, three) = (U256::from(2), U256::from(3));
    /// assert_eq!(U256::MAX.mul_div(two, three, Rounding::Down), U256::MAX / 3 * 2);
    /// assert_eq!(two.mul_div(two, three, Rounding::Up), 2);
    /// ```
    #[inline(never)]
    #[must_use]
    pub fn mul_div(self, factor: Self, divisor: Self, rounding: Rounding) -> Self {
        if divisor.is_zero() {
            Panic::DivisionByZero.raise();
        }
        let [a, b, divisor] = [self, factor, divisor].map(Self::to_alloy);
        let (low, remainder) = (mul(a, b), product_rem(a, b, divisor));
        // As 2^256 is 1 modulo 2^256 - 1, this is the sum of the product's two halves.
        let halves = product_rem(a, b, Bits::MAX);
        let quotient = match halves == low {
            true => div(low, divisor),
            false => wide_quotient(low, halves, remainder, divisor),
        };
        let rounds_up = rounding == Rounding::Up && !is_zero(&remainder);
        Self::from_alloy(quotient) + u64::from(rounds_up)
    }
}

/// Once the remainder is taken off, the division is exact. An exact division by an odd number is a
/// multiplication by its inverse modulo 2^256, which needs only the low half of the dividend.
#[cold]
#[inline(never)]
fn wide_quotient(low: Bits, halves: Bits, remainder: Bits, divisor: Bits) -> Bits {
    let (high, borrows) = subtract(&halves, &low, false);
    let (high, _) = subtract(&high, &Bits::ZERO, borrows);
    let (_, fits) = subtract(&high, &divisor, false);
    if !fits {
        Panic::Overflow.raise();
    }
    let (low, borrows) = subtract(&low, &remainder, false);
    let (high, _) = subtract(&high, &Bits::ZERO, borrows);

    // Shift the divisor's factors of two out of it, and out of the dividend.
    let twos = divisor & negated(&divisor);
    let odd = div(divisor, twos);
    let rest_of_word = negated(&!div(negated(&twos), twos));
    let mut quotient = div(low, twos) | mul(high, rest_of_word);

    // Each of Newton's steps multiplies both by the same, and doubles the low bits in which the
    // divisor equals 1.
    let mut divisor = odd;
    for _ in 0..Bits::BITS.ilog2() {
        let (factor, _) = subtract(&Bits::from_limbs([2, 0, 0, 0]), &divisor, false);
        (quotient, divisor) = (mul(quotient, factor), mul(divisor, factor));
    }
    quotient
}

fn negated(number: &Bits) -> Bits {
    subtract(&Bits::ZERO, number, false).0
}

/// One small loop serves for all of the subtractions above.
#[inline(never)]
fn subtract(a: &Bits, b: &Bits, mut borrows: bool) -> (Bits, bool) {
    let mut difference = a.into_limbs();
    for (limb, other) in difference.iter_mut().zip(b.as_limbs()) {
        (*limb, borrows) = limb.borrowing_sub(*other, borrows);
    }
    (Bits::from_limbs(difference), borrows)
}
