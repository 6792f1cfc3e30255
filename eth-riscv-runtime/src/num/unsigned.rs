//! Unsigned integers.

use alloy_primitives::{B256, Uint as Alloy};

use super::{Integer, U256, common::integer};
use crate::abi::Value;
use crate::math::{self, Checked};
use crate::word::{self, Word};

/// Solidity's `uintN`, with its checked arithmetic. Name it by an alias, such as [`U256`].
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Uint<const BITS: usize, const LIMBS: usize>(Alloy<BITS, LIMBS>);

integer!(Uint wraps Alloy, u64);

impl<const BITS: usize, const LIMBS: usize> Uint<BITS, LIMBS> {
    /// The number with these 64-bit digits, lowest first.
    #[inline(always)]
    pub const fn from_limbs(limbs: [u64; LIMBS]) -> Self {
        Self(Alloy::from_limbs(limbs))
    }

    /// Its 64-bit digits, lowest first.
    #[inline(always)]
    pub const fn as_limbs(&self) -> &[u64; LIMBS] {
        self.0.as_limbs()
    }

    /// The low bits of another number, as Solidity's conversion to a narrower type keeps them.
    #[inline]
    pub fn wrapping_from(number: impl Integer) -> Self {
        let mut limbs = [0; LIMBS];
        limbs.copy_from_slice(&number.to_twos_complement().as_limbs()[..LIMBS]);
        limbs[LIMBS - 1] &= Alloy::<BITS, LIMBS>::MASK;
        Self::from_limbs(limbs)
    }

    /// `self / other`, rounded up, or `Panic(0x12)`.
    #[must_use]
    pub fn div_ceil(self, other: Self) -> Self {
        self / other + u64::from(!(self % other).is_zero())
    }

    /// The distance between two numbers.
    #[must_use]
    pub fn abs_diff(self, other: Self) -> Self {
        self.max(other).wrapping_sub(self.min(other))
    }

    /// The square root, rounded down.
    #[must_use]
    pub fn isqrt(self) -> Self {
        if self.is_zero() {
            return self;
        }
        // Newton's steps fall towards the root from any guess above it.
        let mut root = Self::ONE << self.bit_len().div_ceil(2);
        loop {
            let next = (root + self / root) >> 1;
            if next >= root {
                return root;
            }
            root = next;
        }
    }

    /// Whether the bit at this index, from the lowest, is set.
    pub fn bit(&self, index: usize) -> bool {
        self.0.bit(index)
    }

    /// How many bits it takes to write.
    pub fn bit_len(&self) -> usize {
        self.0.bit_len()
    }

    #[inline(always)]
    fn shifted_left(self, distance: usize) -> Self {
        Self(self.0.wrapping_shl(distance))
    }

    #[inline(always)]
    fn shifted_right(self, distance: usize) -> Self {
        Self(self.0.wrapping_shr(distance))
    }
}

impl U256 {
    /// Solidity's `addmod`, which is `Panic(0x12)` if `modulus` is zero.
    #[must_use]
    pub fn add_mod(self, other: Self, modulus: Self) -> Self {
        Self(math::add_mod(self.0, other.0, modulus.0))
    }

    /// Solidity's `mulmod`, which is `Panic(0x12)` if `modulus` is zero.
    #[must_use]
    pub fn mul_mod(self, other: Self, modulus: Self) -> Self {
        Self(math::mul_mod(self.0, other.0, modulus.0))
    }

    /// Solidity's `unchecked { self ** exponent }`.
    #[must_use]
    pub fn wrapping_pow(self, exponent: Self) -> Self {
        Self(math::wrapping_pow(self.0, exponent.0))
    }

    /// The number with these bytes, highest first.
    #[inline(always)]
    pub fn from_be_bytes(bytes: [u8; 32]) -> Self {
        Self(word::to_number(&bytes))
    }

    /// Its bytes, highest first.
    #[inline(always)]
    pub fn to_be_bytes(self) -> [u8; 32] {
        word::from_number(&self.0)
    }
}

impl From<U256> for B256 {
    #[inline(always)]
    fn from(number: U256) -> Self {
        Self::new(number.to_be_bytes())
    }
}
