//! `bytes` and `string`.

use alloc::{string::String, vec::Vec};
use core::{fmt, ops::Deref};

use alloy_primitives::{Bytes, keccak256};

use super::members::{read_length, write_length};
use super::{AbiType, Decode, Encode, Malformed, Type};
use crate::buffer::{copied, copy_prefix, within};
use crate::word::{WORD, Word};

/// Solidity's `string`: bytes that are meant as text, but need not be UTF-8.
///
/// Unlike `String`, it takes all that Solidity takes, and links no UTF-8 check.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SolString(pub Vec<u8>);

impl SolString {
    /// A copy of `bytes`, in less code than `to_vec` takes.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        Self(copied(bytes))
    }
}

impl From<&str> for SolString {
    fn from(text: &str) -> Self {
        Self(copied(text.as_bytes()))
    }
}

impl From<String> for SolString {
    fn from(text: String) -> Self {
        Self(text.into_bytes())
    }
}

impl Deref for SolString {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl AsRef<[u8]> for SolString {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl fmt::Debug for SolString {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "\"{}\"", self.escape_ascii())
    }
}

/// An owned `bytes` or `string`.
pub(crate) trait ByteString: Sized {
    /// The value of `bytes`, or what `invalid` gives if they are none.
    fn from_vec<E>(bytes: Vec<u8>, invalid: impl FnOnce() -> E) -> Result<Self, E>;
}

impl ByteString for Bytes {
    #[inline(always)]
    fn from_vec<E>(bytes: Vec<u8>, _: impl FnOnce() -> E) -> Result<Self, E> {
        Ok(share(bytes))
    }
}

/// As `Bytes::from`, which would link 4 KB of other representations and formatting code.
pub(crate) fn share(bytes: Vec<u8>) -> Bytes {
    alloy_primitives::bytes::Bytes::from_owner(bytes).into()
}

impl ByteString for SolString {
    #[inline(always)]
    fn from_vec<E>(bytes: Vec<u8>, _: impl FnOnce() -> E) -> Result<Self, E> {
        Ok(Self(bytes))
    }
}

impl ByteString for String {
    fn from_vec<E>(bytes: Vec<u8>, invalid: impl FnOnce() -> E) -> Result<Self, E> {
        Self::from_utf8(bytes).map_err(|_| invalid())
    }
}

#[inline(always)]
fn padded(len: usize) -> usize {
    // SAFETY: it is that of bytes in memory. Knowing this, the optimiser drops the later checks.
    unsafe { core::hint::assert_unchecked(len <= isize::MAX as usize) };
    len.wrapping_add(WORD - 1) & !(WORD - 1)
}

macro_rules! encode_byte_strings {
    ($($ty:ty: $abi:ident as $owned:ty),*) => {$(
        impl AbiType for $ty {
            const TYPE: Type = Type::$abi;
            type Owned = $owned;
        }

        impl Encode for $ty {
            #[inline(always)]
            fn size(&self) -> usize {
                padded(self.len()).wrapping_add(WORD)
            }

            #[inline(always)]
            fn write(&self, out: &mut [u8]) {
                let out = within(out.get_mut(..self.size()));
                // The padding is in the last word. If that is the length's, it is written next.
                out[padded(self.len())..].fill(0);
                copy_prefix(write_length(self.len(), out), self.as_ref());
            }

            fn flatten(&self, out: &mut Vec<u8>) {
                out.extend_from_slice(self.as_ref());
                out.resize(padded(out.len()), 0);
            }

            fn pack(&self, out: &mut Vec<u8>) {
                out.extend_from_slice(self.as_ref());
            }

            fn write_topic(&self, out: &mut Word) {
                *out = keccak256(self).0;
            }
        }
    )*};
}

encode_byte_strings!(
    Bytes: Bytes as Self,
    SolString: String as Self,
    String: String as Self,
    str: String as String
);

#[inline(always)]
fn contents(input: &[u8]) -> Result<&[u8], Malformed> {
    let (len, rest) = read_length(input, 1)?;
    rest.get(..len).ok_or(Malformed::Invalid)
}

macro_rules! decode_byte_strings {
    ($($ty:ty { $($more:item)* })*) => {$(
        impl Decode for $ty {
            fn read(input: &[u8]) -> Result<Self, Malformed> {
                Self::from_vec(copied(contents(input)?), || Malformed::Invalid)
            }

            $($more)*
        }
    )*};
}

decode_byte_strings! {
    SolString {}
    String {}
    Bytes {
        #[inline(always)]
        fn read_lasting(input: &'static [u8]) -> Result<Self, Malformed> {
            contents(input).map(Self::from_static)
        }
    }
}
