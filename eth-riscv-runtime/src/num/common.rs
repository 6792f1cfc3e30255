//! The code that signed and unsigned integers share. Each wraps alloy's type, and replaces its
//! wrapping operators with checked ones.

/// `$small` is the type of a literal on the right of an operator.
macro_rules! integer {
    ($ty:ident wraps $alloy:ident, $small:ty) => {
        impl<const BITS: usize, const LIMBS: usize> $ty<BITS, LIMBS> {
            /// 0
            pub const ZERO: Self = Self($alloy::ZERO);
            /// 1
            pub const ONE: Self = Self($alloy::ONE);
            /// The least value.
            pub const MIN: Self = Self($alloy::MIN);
            /// The greatest value.
            pub const MAX: Self = Self($alloy::MAX);

            /// The same number as any other integer, or `Panic(0x11)` if this type cannot hold it.
            #[inline(always)]
            pub fn from(number: impl Integer) -> Self {
                $crate::num::convert::exactly(number)
            }

            /// The same number as another type of integer, or `Panic(0x11)` if that cannot hold it.
            #[inline(always)]
            pub fn to<T: Integer>(self) -> T {
                $crate::num::convert::exactly(self)
            }

            /// The same number as another type of integer, if that can hold it.
            #[inline(always)]
            pub fn checked_to<T: Integer>(self) -> Option<T> {
                $crate::num::convert::converted(self)
            }

            /// The same as alloy's type, in a constant. Elsewhere, `into()` does this too.
            #[inline(always)]
            pub const fn from_alloy(number: $alloy<BITS, LIMBS>) -> Self {
                Self(number)
            }

            /// The same number as alloy's type, **whose operators wrap**.
            #[inline(always)]
            pub const fn to_alloy(self) -> $alloy<BITS, LIMBS> {
                self.0
            }

            /// Whether it is 0.
            #[inline(always)]
            pub fn is_zero(&self) -> bool {
                self.0.as_limbs().iter().fold(0, |bits, limb| bits | limb) == 0
            }

            /// `self ** exponent`, or `Panic(0x11)`.
            #[must_use]
            pub fn pow(self, exponent: u32) -> Self {
                self.raised_to(exponent)
            }

            $crate::num::common::by_name!("+" checked_add wrapping_add saturating_add);
            $crate::num::common::by_name!("-" checked_sub wrapping_sub saturating_sub);
            $crate::num::common::by_name!("*" checked_mul wrapping_mul saturating_mul);

            /// `self / other`, or `None` where that would revert.
            #[must_use]
            pub fn checked_div(self, other: Self) -> Option<Self> {
                self.0.checked_div(other.0).map(Self)
            }
        }

        impl<const BITS: usize, const LIMBS: usize> Checked for $ty<BITS, LIMBS> {
            $crate::num::common::delegate!(plus minus times divided_by modulo);

            #[inline(always)]
            fn raised_to(self, exponent: u32) -> Self {
                Self(self.0.raised_to(exponent))
            }
        }

        $crate::num::common::operators! {
            $ty, $small;
            Add add AddAssign add_assign |a, b| a.plus(b);
            Sub sub SubAssign sub_assign |a, b| a.minus(b);
            Mul mul MulAssign mul_assign |a, b| a.times(b);
            Div div DivAssign div_assign |a, b| a.divided_by(b);
            Rem rem RemAssign rem_assign |a, b| a.modulo(b);
            BitAnd bitand BitAndAssign bitand_assign |a, b| a & b;
            BitOr bitor BitOrAssign bitor_assign |a, b| a | b;
            BitXor bitxor BitXorAssign bitxor_assign |a, b| a ^ b;
        }

        impl<const BITS: usize, const LIMBS: usize> core::ops::Not for $ty<BITS, LIMBS> {
            type Output = Self;

            #[inline(always)]
            fn not(self) -> Self {
                Self(!self.0)
            }
        }

        $crate::num::common::shift!($ty Shl shl ShlAssign shl_assign shifted_left);
        $crate::num::common::shift!($ty Shr shr ShrAssign shr_assign shifted_right);
        $crate::num::common::fold!($ty Sum sum ZERO plus);
        $crate::num::common::fold!($ty Product product ONE times);
        $crate::num::common::formats!($ty: Debug Display LowerHex UpperHex);

        impl<const BITS: usize, const LIMBS: usize> PartialEq<$small> for $ty<BITS, LIMBS> {
            #[inline(always)]
            fn eq(&self, other: &$small) -> bool {
                $crate::num::convert::converted(*other) == Some(*self)
            }
        }

        impl<const BITS: usize, const LIMBS: usize> PartialOrd<$small> for $ty<BITS, LIMBS> {
            #[inline(always)]
            fn partial_cmp(&self, other: &$small) -> Option<core::cmp::Ordering> {
                // A number that this type cannot hold lies beyond all that it can.
                let converted: Option<Self> = $crate::num::convert::converted(*other);
                Some(converted.map_or(0.cmp(other), |other| self.cmp(&other)))
            }
        }

        impl<const BITS: usize, const LIMBS: usize> From<$alloy<BITS, LIMBS>> for $ty<BITS, LIMBS> {
            #[inline(always)]
            fn from(number: $alloy<BITS, LIMBS>) -> Self {
                Self(number)
            }
        }

        impl<const BITS: usize, const LIMBS: usize> From<$ty<BITS, LIMBS>> for $alloy<BITS, LIMBS> {
            #[inline(always)]
            fn from(number: $ty<BITS, LIMBS>) -> Self {
                number.0
            }
        }

        impl<const BITS: usize, const LIMBS: usize> core::str::FromStr for $ty<BITS, LIMBS> {
            type Err = <$alloy<BITS, LIMBS> as core::str::FromStr>::Err;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                text.parse().map(Self)
            }
        }

        $crate::__value_type!([const BITS: usize, const LIMBS: usize] $ty<BITS, LIMBS> =
            <$alloy<BITS, LIMBS> as $crate::abi::AbiType>::TYPE);

        impl<const BITS: usize, const LIMBS: usize> Value for $ty<BITS, LIMBS> {
            #[inline(always)]
            fn write_word(&self, word: &mut Word) {
                self.0.write_word(word);
            }

            #[inline(always)]
            fn read_word(word: &Word) -> Option<Self> {
                $alloy::read_word(word).map(Self)
            }

            #[inline(always)]
            fn read_word_or_revert(word: &Word) -> Self {
                Self($alloy::read_word_or_revert(word))
            }

            #[inline(always)]
            fn to_number(&self) -> alloy_primitives::U256 {
                self.0.to_number()
            }

            #[inline(always)]
            fn from_number(number: &alloy_primitives::U256) -> Option<Self> {
                match $alloy::from_number(number) {
                    Some(number) => Some(Self(number)),
                    None => None,
                }
            }
        }
    };
}

macro_rules! by_name {
    ($sign:literal $checked:ident $wrapping:ident $saturating:ident) => {
        #[doc = concat!("`self ", $sign, " other`, or `None` where that would revert.")]
        #[inline(always)]
        #[must_use]
        pub fn $checked(self, other: Self) -> Option<Self> {
            self.0.$checked(other.0).map(Self)
        }

        #[doc = concat!("Solidity's `unchecked { self ", $sign, " other }`.")]
        #[inline(always)]
        #[must_use]
        pub fn $wrapping(self, other: Self) -> Self {
            Self(self.0.$wrapping(other.0))
        }

        #[doc = concat!("`self ", $sign, " other`, or the nearest value that the type has.")]
        #[inline(always)]
        #[must_use]
        pub fn $saturating(self, other: Self) -> Self {
            Self(self.0.$saturating(other.0))
        }
    };
}

macro_rules! delegate {
    ($($name:ident)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            Self(self.0.$name(other.0))
        }
    )*};
}

macro_rules! operators {
    ($ty:ident, $small:ty; $($op:ident $name:ident $assign:ident $assign_name:ident |$a:ident, $b:ident| $result:expr;)*) => {$(
        impl<const BITS: usize, const LIMBS: usize> core::ops::$op for $ty<BITS, LIMBS> {
            type Output = Self;

            #[inline(always)]
            fn $name(self, other: Self) -> Self {
                let ($a, $b) = (self.0, other.0);
                Self($result)
            }
        }

        impl<const BITS: usize, const LIMBS: usize> core::ops::$op<&Self> for $ty<BITS, LIMBS> {
            type Output = Self;

            #[inline(always)]
            fn $name(self, other: &Self) -> Self {
                core::ops::$op::$name(self, *other)
            }
        }

        impl<const BITS: usize, const LIMBS: usize> core::ops::$op<$small> for $ty<BITS, LIMBS> {
            type Output = Self;

            #[inline(always)]
            fn $name(self, other: $small) -> Self {
                core::ops::$op::$name(self, Self::from(other))
            }
        }

        impl<T, const BITS: usize, const LIMBS: usize> core::ops::$op<T> for &$ty<BITS, LIMBS>
        where
            $ty<BITS, LIMBS>: core::ops::$op<T, Output = $ty<BITS, LIMBS>>,
        {
            type Output = $ty<BITS, LIMBS>;

            #[inline(always)]
            fn $name(self, other: T) -> Self::Output {
                core::ops::$op::$name(*self, other)
            }
        }

        impl<T, const BITS: usize, const LIMBS: usize> core::ops::$assign<T> for $ty<BITS, LIMBS>
        where
            Self: core::ops::$op<T, Output = Self>,
        {
            #[inline(always)]
            fn $assign_name(&mut self, other: T) {
                *self = core::ops::$op::$name(*self, other);
            }
        }
    )*};
}

macro_rules! shift {
    ($ty:ident $op:ident $name:ident $assign:ident $assign_name:ident $method:ident) => {
        impl<T: Integer, const BITS: usize, const LIMBS: usize> core::ops::$op<T>
            for $ty<BITS, LIMBS>
        {
            type Output = Self;

            #[inline(always)]
            fn $name(self, distance: T) -> Self {
                self.$method($crate::num::convert::shift_distance(distance, BITS))
            }
        }

        impl<T: Integer, const BITS: usize, const LIMBS: usize> core::ops::$assign<T>
            for $ty<BITS, LIMBS>
        {
            #[inline(always)]
            fn $assign_name(&mut self, distance: T) {
                *self = core::ops::$op::$name(*self, distance);
            }
        }
    };
}

macro_rules! fold {
    ($ty:ident $trait:ident $name:ident $start:ident $step:ident) => {
        impl<const BITS: usize, const LIMBS: usize> core::iter::$trait for $ty<BITS, LIMBS> {
            fn $name<I: Iterator<Item = Self>>(numbers: I) -> Self {
                numbers.fold(Self::$start, Self::$step)
            }
        }

        impl<'a, const BITS: usize, const LIMBS: usize> core::iter::$trait<&'a Self>
            for $ty<BITS, LIMBS>
        {
            fn $name<I: Iterator<Item = &'a Self>>(numbers: I) -> Self {
                numbers.copied().$name()
            }
        }
    };
}

macro_rules! formats {
    ($ty:ident: $($trait:ident)*) => {$(
        impl<const BITS: usize, const LIMBS: usize> core::fmt::$trait for $ty<BITS, LIMBS> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                core::fmt::$trait::fmt(&self.0, f)
            }
        }
    )*};
}

pub(super) use {by_name, delegate, fold, formats, integer, operators, shift};
