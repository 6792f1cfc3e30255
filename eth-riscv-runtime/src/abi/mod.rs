//! Solidity's ABI, resolved through traits, so that a type alias works wherever its type does.
//!
//! | Rust | Solidity |
//! |---|---|
//! | `bool`, `Address`, `FixedBytes<N>` | `bool`, `address`, `bytesN` |
//! | `u8` to `u128`, `U24`, `U256` and the like | `uintN` |
//! | `i8` to `i128`, `I24`, `I256` and the like | `intN` |
//! | `Bytes` | `bytes` |
//! | [`SolString`], `String`, `&str` | `string` |
//! | `Vec<T>`, `&[T]`, `[T; N]` | `T[]`, `T[]`, `T[N]` |
//! | `(A, B)` | `(A,B)`; as a method's result, two results |
//! | A struct or a plain enum with `#[derive(Abi)]` | A struct or an enum |
//!
//! Decoding refuses what solc's decoder refuses, and accepts trailing bytes as it does. A `String`
//! also refuses bytes that are not UTF-8; a [`SolString`] takes any.

mod byte_string;
mod codec;
#[doc(hidden)]
pub mod derive;
mod members;
mod packed;
mod results;
mod room;
mod sequence;
mod signature;
mod types;
mod value;

use alloc::vec::Vec;

use alloy_primitives::keccak256;

pub use byte_string::SolString;
pub(crate) use byte_string::{ByteString, share};
pub use codec::{decode, encode};
pub(crate) use codec::{decode_from, encode_into, encoded_size, with_encoded};
pub(crate) use derive::first_word;
pub(crate) use members::find_member;
pub use packed::encode_packed;
pub use results::Members;
pub(crate) use room::with_room;
#[doc(hidden)]
pub use signature::Signature;
#[doc(hidden)]
pub use types::{Param, Type};
pub use value::Value;

use crate::error::{Panic, refuse};
use crate::word::Word;

/// A type with a Solidity counterpart. `#[derive(Abi)]` implements it, [`Encode`] and [`Decode`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no Solidity type",
    note = "use an integer of fixed width, `bool`, `Address`, `FixedBytes`, `Bytes` or a string, \
            an array, vector or tuple of them, or a struct or enum with `#[derive(Abi)]`"
)]
pub trait AbiType {
    /// The counterpart.
    #[doc(hidden)]
    const TYPE: Type;

    /// What a caller decodes this as: `String` for `&str`, and mostly `Self`.
    type Owned: Decode;
}

/// A type that can be a result, an argument of a call, or a field of an event or error.
#[diagnostic::on_unimplemented(message = "`{Self}` cannot be ABI-encoded")]
pub trait Encode: AbiType {
    /// The bytes that [`write`](Self::write) fills.
    #[inline(always)]
    #[doc(hidden)]
    fn size(&self) -> usize {
        const { Self::TYPE.head_size() }
    }

    /// Writes the value, without an offset before it, at the start of `out`. Padding is written too.
    #[doc(hidden)]
    fn write(&self, out: &mut [u8]);

    /// Appends the value as it is hashed within an indexed array or tuple: padded, with no
    /// offsets or lengths.
    #[doc(hidden)]
    fn flatten(&self, out: &mut Vec<u8>);

    /// Appends the value as `abi.encodePacked` does.
    #[doc(hidden)]
    fn pack(&self, out: &mut Vec<u8>) {
        self.flatten(out);
    }

    /// Writes the value as an event's topic.
    #[doc(hidden)]
    fn write_topic(&self, out: &mut Word) {
        let mut flat = Vec::new();
        self.flatten(&mut flat);
        *out = keccak256(flat).0;
    }
}

/// A type that can be an argument of a method, or the result of a call.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be ABI-decoded",
    note = "arguments are owned: `String` for `&str`, `Vec<T>` for `&[T]`"
)]
pub trait Decode: AbiType + Sized {
    /// Reads a value from the start of `input`, which runs to the end of all the data.
    #[doc(hidden)]
    fn read(input: &[u8]) -> Result<Self, Malformed>;

    /// As [`read`](Self::read), from data that lasts, and so may be borrowed.
    #[inline(always)]
    #[doc(hidden)]
    fn read_lasting(input: &'static [u8]) -> Result<Self, Malformed> {
        Self::read(input)
    }

    /// As [`read`](Self::read), and reverts if that fails.
    #[inline(always)]
    #[doc(hidden)]
    fn read_or_revert(input: &[u8]) -> Self {
        match Self::read(input) {
            Ok(value) => value,
            Err(fault) => fault.reject(),
        }
    }
}

/// Why data does not decode. Solidity reverts differently for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(hidden)]
pub enum Malformed {
    /// It is cut short, or has a bad offset or value: an empty revert.
    Invalid,
    /// It has a length that 2<sup>64</sup> bytes of memory could not hold: `Panic(0x41)`.
    TooLong,
}

impl Malformed {
    /// Reverts as Solidity does.
    #[inline(always)]
    pub fn reject(self) -> ! {
        match self {
            Self::Invalid => refuse(),
            Self::TooLong => Panic::OutOfMemory.raise(),
        }
    }
}

impl<T: AbiType + ?Sized> AbiType for &T {
    const TYPE: Type = T::TYPE;
    type Owned = T::Owned;
}

impl<T: Encode + ?Sized> Encode for &T {
    #[inline(always)]
    fn size(&self) -> usize {
        T::size(self)
    }

    #[inline(always)]
    fn write(&self, out: &mut [u8]) {
        T::write(self, out);
    }

    fn flatten(&self, out: &mut Vec<u8>) {
        T::flatten(self, out);
    }

    fn pack(&self, out: &mut Vec<u8>) {
        T::pack(self, out);
    }

    #[inline(always)]
    fn write_topic(&self, out: &mut Word) {
        T::write_topic(self, out);
    }
}
