//! The keys of mappings.

use alloc::string::String;

use alloy_primitives::{Bytes, U256};

use crate::abi::{AbiType, SolString, Value};
use crate::buffer::{copy_prefix, on_stack, scratch, within};
use crate::sys::hash;
use crate::word::{self, WORD};

/// A type that can be a mapping's key: any value type, `Bytes`, `SolString` or `String`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a mapping's key",
    note = "a key is an integer of fixed width, `bool`, `Address`, `FixedBytes`, `Bytes`, a \
            string or an enum with `#[derive(Abi)]`; for several keys, nest mappings"
)]
pub trait Key: AbiType {
    #[doc(hidden)]
    fn value_slot(&self, mapping: &U256) -> U256;
}

/// What can stand for a key of type `K`: a `K`, a `&K`, a `&str` for a string, or a `&[u8]`.
#[diagnostic::on_unimplemented(message = "this mapping's keys are `{K}`, not `{Self}`")]
pub trait AsKey<K> {
    #[doc(hidden)]
    fn slot_in(&self, mapping: &U256) -> U256;
}

impl<K: Key> AsKey<K> for K {
    #[inline(always)]
    fn slot_in(&self, mapping: &U256) -> U256 {
        self.value_slot(mapping)
    }
}

impl<K: Key> AsKey<K> for &K {
    #[inline(always)]
    fn slot_in(&self, mapping: &U256) -> U256 {
        K::value_slot(self, mapping)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Value> Key for T {
    #[inline(never)]
    fn value_slot(&self, mapping: &U256) -> U256 {
        on_stack::<{ 2 * WORD }, _>(
            2 * WORD,
            #[inline(always)]
            |preimage| {
                self.write_word(within(preimage.first_chunk_mut()));
                word::write_number(within(preimage.last_chunk_mut()), *mapping);
                hash(preimage)
            },
        )
    }
}

/// Unlike a value, a byte string is hashed without padding.
fn byte_string_slot(key: &[u8], mapping: &U256) -> U256 {
    let mut preimage = scratch(key.len() + WORD);
    copy_prefix(&mut preimage, key);
    *within(preimage.last_chunk_mut()) = word::from_number(mapping);
    hash(&preimage)
}

macro_rules! byte_string_keys {
    ($($ty:ty: $($borrowed:ty),*;)*) => {$(
        impl Key for $ty {
            fn value_slot(&self, mapping: &U256) -> U256 {
                byte_string_slot(self.as_ref(), mapping)
            }
        }

        $(impl AsKey<$ty> for &$borrowed {
            fn slot_in(&self, mapping: &U256) -> U256 {
                byte_string_slot(self.as_ref(), mapping)
            }
        })*
    )*};
}

byte_string_keys! {
    Bytes: [u8];
    SolString: str, [u8];
    String: str;
}
