//! Solidity's value types: those that fit in one word.

use alloy_primitives::{Address, FixedBytes, Signed, U256, Uint};

use super::{AbiType, Type};
use crate::buffer::copy_prefix;
use crate::error::refuse;
use crate::word::{self, WORD, Word};

/// A type of one word. It is storable, and can be the key of a mapping.
pub trait Value: AbiType + Sized {
    /// Writes its ABI word over all of `word`.
    #[doc(hidden)]
    fn write_word(&self, word: &mut Word);

    /// The value of an ABI word, unless its padding is dirty.
    #[doc(hidden)]
    fn read_word(word: &Word) -> Option<Self>;

    /// As [`read_word`](Self::read_word), and reverts if that fails.
    #[inline(always)]
    #[doc(hidden)]
    fn read_word_or_revert(word: &Word) -> Self {
        match Self::read_word(word) {
            Some(value) => value,
            None => refuse(),
        }
    }

    /// Its ABI word as a number.
    #[inline(always)]
    #[doc(hidden)]
    fn to_number(&self) -> U256 {
        let mut word = [0; WORD];
        self.write_word(&mut word);
        word::to_number(&word)
    }

    /// As [`read_word`](Self::read_word), from the word as a number.
    #[inline(always)]
    #[doc(hidden)]
    fn from_number(number: &U256) -> Option<Self> {
        Self::read_word(&word::from_number(number))
    }
}

/// Implements the ABI's traits for a [`Value`]. A blanket would clash with the one for `&T`.
#[doc(hidden)]
#[macro_export]
macro_rules! __value_type {
    ([$($generics:tt)*] $ty:ty = $abi:expr) => {
        impl<$($generics)*> $crate::abi::AbiType for $ty {
            const TYPE: $crate::abi::Type = $abi;
            type Owned = Self;
        }

        impl<$($generics)*> $crate::abi::Encode for $ty {
            #[inline(always)]
            fn write(&self, out: &mut [u8]) {
                $crate::abi::Value::write_word(self, $crate::abi::derive::first_word(out));
            }

            fn flatten(&self, out: &mut $crate::abi::derive::Vec<u8>) {
                out.extend($crate::abi::Value::to_number(self).to_be_bytes::<32>());
            }

            fn pack(&self, out: &mut $crate::abi::derive::Vec<u8>) {
                $crate::abi::derive::pack_value(self, out);
            }

            #[inline(always)]
            fn write_topic(&self, out: &mut [u8; 32]) {
                $crate::abi::Value::write_word(self, out);
            }
        }

        impl<$($generics)*> $crate::abi::Decode for $ty {
            #[inline(always)]
            fn read(input: &[u8]) -> ::core::result::Result<Self, $crate::abi::Malformed> {
                let value = input.first_chunk().and_then($crate::abi::Value::read_word);
                value.ok_or($crate::abi::Malformed::Invalid)
            }

            #[inline(always)]
            fn read_or_revert(input: &[u8]) -> Self {
                match input.first_chunk() {
                    ::core::option::Option::Some(word) => $crate::abi::Value::read_word_or_revert(word),
                    ::core::option::Option::None => $crate::abi::Malformed::Invalid.reject(),
                }
            }
        }
    };
}

use __value_type as value_type;

/// The word methods of a type that is a number at heart, and so defines the other two.
macro_rules! words_from_numbers {
    () => {
        #[inline(always)]
        fn write_word(&self, word: &mut Word) {
            if const { matches!(Self::TYPE, Type::Uint(..=64)) } {
                word::write_small(word, self.to_number().as_limbs()[0]);
            } else {
                word::write_number(word, self.to_number());
            }
        }

        #[inline(always)]
        fn read_word(word: &Word) -> Option<Self> {
            Self::from_number(&word::to_number(word))
        }
    };
}

const fn integer_bits(bits: usize) -> usize {
    assert!(
        bits.is_multiple_of(8) && bits >= 8 && bits <= 256,
        "Solidity's integers have 8 to 256 bits, in steps of 8"
    );
    bits
}

#[inline(always)]
fn is_zero(bytes: &[u8]) -> bool {
    bytes == &[0; WORD][..bytes.len()]
}

value_type!([] bool = Type::Bool);
impl Value for bool {
    #[inline(always)]
    fn write_word(&self, word: &mut Word) {
        u8::from(*self).write_word(word);
    }

    fn read_word(word: &Word) -> Option<Self> {
        let [padding @ .., last] = word;
        (is_zero(padding) && *last < 2).then_some(*last == 1)
    }

    #[inline(always)]
    fn to_number(&self) -> U256 {
        u8::from(*self).to_number()
    }

    #[inline(always)]
    fn from_number(number: &U256) -> Option<Self> {
        u8::from_number(number)
            .filter(|byte| *byte < 2)
            .map(|byte| byte == 1)
    }
}

value_type!([] Address = Type::Address);
impl Value for Address {
    #[inline(always)]
    fn write_word(&self, word: &mut Word) {
        word::write_address(word, *self);
    }

    #[inline(always)]
    fn read_word(word: &Word) -> Option<Self> {
        let padding = u64::from_ne_bytes(*word.first_chunk()?)
            | u64::from_ne_bytes(*word[4..].first_chunk()?);
        if padding == 0 {
            let mut address = Self::ZERO;
            word::copy_address(address.as_mut_slice(), &word[word::ADDRESS_PADDING..]);
            Some(address)
        } else {
            None
        }
    }
}

value_type!([const N: usize] FixedBytes<N> = {
    assert!(N >= 1 && N <= WORD, "Solidity's `bytesN` has 1 to 32 bytes");
    Type::FixedBytes(N)
});
impl<const N: usize> Value for FixedBytes<N> {
    #[inline(always)]
    fn write_word(&self, word: &mut Word) {
        let mut padded = [0; WORD];
        copy_prefix(&mut padded, &self.0);
        word::write_bytes(word, padded);
    }

    #[inline(always)]
    fn read_word(word: &Word) -> Option<Self> {
        let (bytes, padding) = word.split_first_chunk()?;
        is_zero(padding).then_some(Self(*bytes))
    }
}

value_type!([const BITS: usize, const LIMBS: usize] Uint<BITS, LIMBS> = Type::Uint(integer_bits(BITS)));
impl<const BITS: usize, const LIMBS: usize> Value for Uint<BITS, LIMBS> {
    words_from_numbers!();

    #[inline(always)]
    fn read_word_or_revert(word: &Word) -> Self {
        if const { integer_bits(BITS) == 256 } {
            // SAFETY: `Self` is `U256`. An `Option` on the way would leave a copy in the code.
            return unsafe { core::mem::transmute_copy(&word::to_number(word)) };
        }
        Self::read_word(word).unwrap_or_else(|| refuse())
    }

    #[inline(always)]
    fn to_number(&self) -> U256 {
        if const { integer_bits(BITS) == 256 } {
            // SAFETY: it is a `U256`.
            return unsafe { core::ptr::from_ref(self).cast::<U256>().read() };
        }
        let mut limbs = [0; 4];
        limbs[..LIMBS].copy_from_slice(self.as_limbs());
        U256::from_limbs(limbs)
    }

    #[inline(always)]
    fn from_number(number: &U256) -> Option<Self> {
        if const { integer_bits(BITS) == 256 } {
            // SAFETY: `Self` is `U256`.
            return Some(unsafe { core::ptr::from_ref(number).cast::<Self>().read() });
        }
        let mut low: [u64; LIMBS] = *number.as_limbs().first_chunk()?;
        let mut excess = number.into_limbs();
        excess[..LIMBS].fill(0);
        excess[LIMBS - 1] = low[LIMBS - 1] & !Self::MASK;
        // This lets the optimiser drop the check in `from_limbs`, and its message.
        low[LIMBS - 1] &= Self::MASK;
        word::is_zero(&U256::from_limbs(excess)).then(|| Self::from_limbs(low))
    }
}

value_type!([const BITS: usize, const LIMBS: usize] Signed<BITS, LIMBS> = Type::Int(integer_bits(BITS)));
impl<const BITS: usize, const LIMBS: usize> Value for Signed<BITS, LIMBS> {
    words_from_numbers!();

    fn to_number(&self) -> U256 {
        let raw = self.into_raw();
        if self.is_negative() {
            !(!raw).to_number()
        } else {
            raw.to_number()
        }
    }

    fn from_number(number: &U256) -> Option<Self> {
        let negative = number.bit(255);
        let raw = if negative {
            !Uint::from_number(&!*number)?
        } else {
            Uint::from_number(number)?
        };
        Some(Self::from_raw(raw)).filter(|value| value.is_negative() == negative)
    }
}

macro_rules! primitive_integers {
    ($kind:ident: $($ty:ty),*) => {$(
        value_type!([] $ty = Type::$kind(<$ty>::BITS as usize));
        impl Value for $ty {
            words_from_numbers!();

            #[inline(always)]
            fn to_number(&self) -> U256 {
                let low = *self as u128;
                let sign = if <$ty>::MIN != 0 { (low as i128 >> 127) as u64 } else { 0 };
                U256::from_limbs([low as u64, (low >> 64) as u64, sign, sign])
            }

            #[inline]
            fn from_number(number: &U256) -> Option<Self> {
                let [low, high, ..] = *number.as_limbs();
                let value = (u128::from(high) << 64 | u128::from(low)) as Self;
                let ([a, b, c, d], [e, f, g, h]) = (value.to_number().into_limbs(), number.into_limbs());
                ((a ^ e) | (b ^ f) | (c ^ g) | (d ^ h) == 0).then_some(value)
            }
        }
    )*};
}

primitive_integers!(Uint: u8, u16, u32, u64, u128);
primitive_integers!(Int: i8, i16, i32, i64, i128);
