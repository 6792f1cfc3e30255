//! Arithmetic that reverts as Solidity's does, and the EVM's 256-bit operations, for alloy's integers.
//!
//! Their operators wrap silently, so use [`Checked`] in their place. The integers of
//! [`num`](crate::num) need none of this: their operators are checked.

use alloy_primitives::{I256, Signed, U256, Uint};

use crate::abi::Value;
use crate::error::Panic;
use crate::sys::{Syscall, ecall, filled};
use crate::word;

/// Arithmetic that reverts with `Panic(0x11)` on overflow, and `Panic(0x12)` on division by zero.
pub trait Checked: Sized {
    /// `self + other`
    #[must_use]
    fn plus(self, other: Self) -> Self;
    /// `self - other`
    #[must_use]
    fn minus(self, other: Self) -> Self;
    /// `self * other`
    #[must_use]
    fn times(self, other: Self) -> Self;
    /// `self / other`, rounded towards zero.
    #[must_use]
    fn divided_by(self, other: Self) -> Self;
    /// `self % other`, with the sign of `self`.
    #[must_use]
    fn modulo(self, other: Self) -> Self;
    /// `self ** exponent`
    #[must_use]
    fn raised_to(self, exponent: u32) -> Self;
}

#[inline(always)]
fn in_range<T>(result: Option<T>) -> T {
    Panic::Overflow.unless_some(result)
}

#[inline(always)]
fn nonzero<T: Default + PartialEq>(divisor: T) -> T {
    if divisor == T::default() {
        Panic::DivisionByZero.raise()
    } else {
        divisor
    }
}

macro_rules! sums {
    ($(#[$inline:meta])?) => {
        $(#[$inline])?
        fn plus(self, other: Self) -> Self {
            in_range(self.checked_add(other))
        }

        $(#[$inline])?
        fn minus(self, other: Self) -> Self {
            in_range(self.checked_sub(other))
        }
    };
}

macro_rules! checked_primitives {
    ($($ty:ty),*) => {$(
        impl Checked for $ty {
            sums!(#[inline]);

            fn raised_to(self, exponent: u32) -> Self {
                in_range(self.checked_pow(exponent))
            }

            #[inline]
            fn times(self, other: Self) -> Self {
                in_range(self.checked_mul(other))
            }

            #[inline]
            fn divided_by(self, other: Self) -> Self {
                in_range(self.checked_div(nonzero(other)))
            }

            #[inline]
            fn modulo(self, other: Self) -> Self {
                self.wrapping_rem(nonzero(other))
            }
        }
    )*};
}

checked_primitives!(
    u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize
);

/// Works on 256 bits, in the host's one step, and then checks that the result fits.
macro_rules! checked_wide {
    ($ty:ident, $div:ident, $rem:ident, $quotient_wraps:expr) => {
        impl<const BITS: usize, const LIMBS: usize> Checked for $ty<BITS, LIMBS> {
            sums!(#[cfg_attr(not(r55_fast), inline(never))]);

            fn raised_to(self, exponent: u32) -> Self {
                // From the highest bit down, no step is larger than the result.
                (0..u32::BITS - exponent.leading_zeros()).rfold(Self::ONE, |power, bit| {
                    let square = power.times(power);
                    if exponent >> bit & 1 == 1 {
                        square.times(self)
                    } else {
                        square
                    }
                })
            }

            fn times(self, other: Self) -> Self {
                let (a, b) = (self.to_number(), other.to_number());
                let product = mul(a, b);
                let exact = word::is_zero(&a) || ($div(product, a) == b && !$quotient_wraps(product, a));
                in_range(Self::from_number(&product).filter(|_| exact))
            }

            fn divided_by(self, other: Self) -> Self {
                let (a, b) = (self.to_number(), nonzero(other).to_number());
                in_range(Self::from_number(&$div(a, b)).filter(|_| !$quotient_wraps(a, b)))
            }

            fn modulo(self, other: Self) -> Self {
                in_range(Self::from_number(&$rem(
                    self.to_number(),
                    nonzero(other).to_number(),
                )))
            }
        }
    };
}

checked_wide!(Uint, div, rem, |_, _| false);
checked_wide!(Signed, signed_div, signed_rem, |a, b| a
    == I256::MIN.into_raw()
    && b == U256::MAX);

/// Each is a syscall on the machine, and the expression given when tested on the host.
macro_rules! operations {
    ($($(#[$doc:meta])* $vis:vis fn $name:ident($($arg:ident),*) = $syscall:ident or $host:expr;)*) => {$(
        $(#[$doc])*
        #[inline]
        $vis fn $name($($arg: U256),*) -> U256 {
            if cfg!(target_os = "none") {
                // SAFETY: the syscall reads its words and fills one.
                unsafe { filled(|out| ecall!(Syscall::$syscall, $(&$arg,)* out)) }
            } else {
                $host
            }
        }
    )*};
}

operations! {
    pub(crate) fn mul(a, b) = Mul or a.wrapping_mul(b);
    pub(crate) fn div(a, b) = Div or a / b;
    fn rem(a, b) = Mod or a % b;
    fn signed_div(a, b) = SDiv or I256::from_raw(a).wrapping_div(I256::from_raw(b)).into_raw();
    fn signed_rem(a, b) = SMod or I256::from_raw(a).wrapping_rem(I256::from_raw(b)).into_raw();
    fn sum_rem(a, b, modulus) = AddMod or a.add_mod(b, modulus);
    pub(crate) fn product_rem(a, b, modulus) = MulMod or a.mul_mod(b, modulus);
    /// `base ** exponent`, modulo 2<sup>256</sup>.
    pub fn wrapping_pow(base, exponent) = Exp or base.wrapping_pow(exponent);
}

/// Solidity's `addmod`, which reverts if `modulus` is zero.
pub fn add_mod(a: U256, b: U256, modulus: U256) -> U256 {
    sum_rem(a, b, nonzero(modulus))
}

/// Solidity's `mulmod`, which reverts if `modulus` is zero.
pub fn mul_mod(a: U256, b: U256, modulus: U256) -> U256 {
    product_rem(a, b, nonzero(modulus))
}
