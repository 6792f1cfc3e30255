//! Signed integers.

use alloy_primitives::Signed as Alloy;

use super::{Integer, Uint, common::integer};
use crate::abi::Value;
use crate::math::Checked;
use crate::word::Word;

/// Solidity's `intN`, with its checked arithmetic. Name it by an alias, such as [`I256`](super::I256).
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Int<const BITS: usize, const LIMBS: usize>(Alloy<BITS, LIMBS>);

integer!(Int wraps Alloy, i64);

impl<const BITS: usize, const LIMBS: usize> Int<BITS, LIMBS> {
    /// The number with these bits in two's complement: Solidity's `intN(bits)`.
    #[inline(always)]
    pub const fn from_bits(bits: Uint<BITS, LIMBS>) -> Self {
        Self(Alloy::from_raw(bits.to_alloy()))
    }

    /// Its bits in two's complement: Solidity's `uintN(self)`.
    #[inline(always)]
    pub const fn to_bits(self) -> Uint<BITS, LIMBS> {
        Uint::from_alloy(self.0.into_raw())
    }

    /// Whether it is below zero.
    #[inline(always)]
    pub const fn is_negative(&self) -> bool {
        self.0.is_negative()
    }

    /// Its distance from zero, or `Panic(0x11)` for [`Self::MIN`].
    #[must_use]
    pub fn abs(self) -> Self {
        if self.is_negative() { -self } else { self }
    }

    /// Its distance from zero, which always fits the unsigned type.
    #[must_use]
    pub fn unsigned_abs(self) -> Uint<BITS, LIMBS> {
        Uint::from_alloy(self.0.unsigned_abs())
    }

    #[inline(always)]
    fn shifted_left(self, distance: usize) -> Self {
        Self::from_bits(self.to_bits() << distance)
    }

    /// It keeps the sign, and so rounds down.
    #[inline(always)]
    fn shifted_right(self, distance: usize) -> Self {
        match self.is_negative() {
            true => Self::from_bits(!(!self.to_bits() >> distance)),
            false => Self::from_bits(self.to_bits() >> distance),
        }
    }
}

impl<const BITS: usize, const LIMBS: usize> core::ops::Neg for Int<BITS, LIMBS> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::ZERO - self
    }
}
