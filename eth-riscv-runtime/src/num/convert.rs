//! Conversions between integers, which never change a number.

use alloy_primitives::{B256, Signed as AlloyInt, U256 as Bits, Uint as AlloyUint};

use super::{I256, Int, U256, Uint};
use crate::abi::Value;
use crate::error::Panic;

/// An integer of Rust's, of alloy's or of this module's. A `bool` or a `B256` also counts as one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an integer",
    note = "a float would not be exact: write a large constant as `u256!(1e27)`"
)]
pub trait Integer: Copy {
    #[doc(hidden)]
    const IS_SIGNED: bool;

    #[doc(hidden)]
    fn to_twos_complement(self) -> Bits;

    #[doc(hidden)]
    fn from_twos_complement(bits: &Bits) -> Option<Self>;
}

#[inline(always)]
pub(super) fn converted<S: Integer, T: Integer>(number: S) -> Option<T> {
    let bits = number.to_twos_complement();
    // The highest bit is the sign to one of the types, and 2^255 to the other.
    if const { S::IS_SIGNED != T::IS_SIGNED } && bits.as_limbs()[3] >> 63 == 1 {
        return None;
    }
    T::from_twos_complement(&bits)
}

#[inline(always)]
pub(super) fn exactly<T: Integer>(number: impl Integer) -> T {
    Panic::Overflow.unless_some(converted(number))
}

/// A distance past the width shifts everything out. A negative one is `Panic(0x11)`.
#[inline(always)]
pub(super) fn shift_distance(distance: impl Integer, width: usize) -> usize {
    converted(exactly::<Bits>(distance)).map_or(width, |distance: usize| distance.min(width))
}

macro_rules! integers {
    ($($is_signed:literal: [$($generics:tt)*] $ty:ty;)*) => {$(
        impl<$($generics)*> Integer for $ty {
            const IS_SIGNED: bool = $is_signed;

            #[inline(always)]
            fn to_twos_complement(self) -> Bits {
                self.to_number()
            }

            #[inline(always)]
            fn from_twos_complement(bits: &Bits) -> Option<Self> {
                Self::from_number(bits)
            }
        }
    )*};
}

integers! {
    false: [] bool; false: [] B256;
    false: [] u8; false: [] u16; false: [] u32; false: [] u64; false: [] u128;
    true: [] i8; true: [] i16; true: [] i32; true: [] i64; true: [] i128;
    false: [const BITS: usize, const LIMBS: usize] Uint<BITS, LIMBS>;
    false: [const BITS: usize, const LIMBS: usize] AlloyUint<BITS, LIMBS>;
    true: [const BITS: usize, const LIMBS: usize] Int<BITS, LIMBS>;
    true: [const BITS: usize, const LIMBS: usize] AlloyInt<BITS, LIMBS>;
}

impl Integer for usize {
    const IS_SIGNED: bool = false;

    #[inline(always)]
    fn to_twos_complement(self) -> Bits {
        (self as u64).to_number()
    }

    #[inline(always)]
    fn from_twos_complement(bits: &Bits) -> Option<Self> {
        u64::from_number(bits)?.try_into().ok()
    }
}

/// The conversions that cannot fail, for `into()`.
macro_rules! widening {
    ($wide:ty: $($narrow:ty)*) => {$(
        impl From<$narrow> for $wide {
            #[inline(always)]
            fn from(number: $narrow) -> Self {
                exactly(number)
            }
        }
    )*};
}

widening!(U256: bool B256 u8 u16 u32 u64 u128 usize);
widening!(I256: u8 u16 u32 u64 u128 i8 i16 i32 i64 i128);

/// The error of `try_into()`, when the other type cannot hold the number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfRange;

impl core::fmt::Display for OutOfRange {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("the number is out of the type's range")
    }
}

impl core::error::Error for OutOfRange {}

macro_rules! narrowing {
    ($wide:ident: $($narrow:ty)*) => {$(
        impl<const BITS: usize, const LIMBS: usize> TryFrom<$wide<BITS, LIMBS>> for $narrow {
            type Error = OutOfRange;

            #[inline(always)]
            fn try_from(number: $wide<BITS, LIMBS>) -> Result<Self, OutOfRange> {
                converted(number).ok_or(OutOfRange)
            }
        }
    )*};
}

narrowing!(Uint: u8 u16 u32 u64 u128 usize);
narrowing!(Int: i8 i16 i32 i64 i128);
