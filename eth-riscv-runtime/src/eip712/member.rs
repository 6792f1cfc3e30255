//! The fields of typed data, each of which is encoded as one word.

use alloc::{string::String, vec::Vec};

use alloy_primitives::{Bytes, keccak256};

use crate::abi::{SolString, Type, Value};
use crate::buffer::{scratch, within};
use crate::word::{WORD, Word};

/// A type that a field of typed data can have.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no EIP-712 type",
    note = "use an integer of fixed width, `bool`, `Address`, `FixedBytes`, `Bytes`, a string, a \
            struct with `#[derive(Eip712)]`, or an array, vector or slice of them"
)]
pub trait Member {
    /// Its type, as the struct's declaration has it.
    #[doc(hidden)]
    const TYPE: Type;

    /// Writes the value, or its hash if it is no value type, over all of `word`.
    #[doc(hidden)]
    fn write_member(&self, word: &mut Word);
}

#[diagnostic::do_not_recommend]
impl<T: Value> Member for T {
    const TYPE: Type = T::TYPE;

    #[inline(always)]
    fn write_member(&self, word: &mut Word) {
        self.write_word(word);
    }
}

macro_rules! byte_strings {
    ($($ty:ty: $name:ident),*) => {$(
        impl Member for $ty {
            const TYPE: Type = Type::$name;

            #[inline(always)]
            fn write_member(&self, word: &mut Word) {
                *word = keccak256(self).0;
            }
        }
    )*};
}

byte_strings!(Bytes: Bytes, &Bytes: Bytes, SolString: String, String: String, &str: String);

impl<T: Member> Member for &[T] {
    const TYPE: Type = Type::Vector(&T::TYPE);

    fn write_member(&self, word: &mut Word) {
        let mut encoded = scratch(within(self.len().checked_mul(WORD)));
        for (element, out) in self.iter().zip(encoded.as_chunks_mut().0) {
            element.write_member(out);
        }
        *word = keccak256(encoded.as_slice()).0;
    }
}

impl<T: Member> Member for Vec<T> {
    const TYPE: Type = Type::Vector(&T::TYPE);

    #[inline(always)]
    fn write_member(&self, word: &mut Word) {
        self.as_slice().write_member(word);
    }
}

impl<T: Member, const N: usize> Member for [T; N] {
    const TYPE: Type = {
        assert!(N > 0, "an array of fixed length cannot be empty");
        Type::Array(&T::TYPE, N)
    };

    #[inline(always)]
    fn write_member(&self, word: &mut Word) {
        self.as_slice().write_member(word);
    }
}
