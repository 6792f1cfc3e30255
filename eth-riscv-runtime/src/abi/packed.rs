//! Solidity's packed encoding.

use alloc::vec::Vec;

use super::{Encode, Type, Value};
use crate::word::WORD;

/// Solidity's `abi.encodePacked`: `encode_packed(&(a, b))` is `abi.encodePacked(a, b)`.
///
/// A value takes only its own bytes, and a string has no length. The elements of an array are
/// padded. As in Solidity, a struct, a nested tuple or an array of strings does not build.
///
/// **Two strings or vectors can give the same bytes when cut elsewhere**: `("ab", "c")` and
/// `("a", "bc")` do. To hash more than one, use [`encode`](super::encode).
///
/// ```
/// # use eth_riscv_runtime::prelude::v2::*;
/// assert_eq!(abi::encode_packed(&(0x1901_u16, "ab", true)), b"\x19\x01ab\x01");
/// ```
///
/// ```compile_fail,E0080
/// # use eth_riscv_runtime::prelude::v2::*;
/// abi::encode_packed(&(1_u8, ["a", "b"]));
/// ```
pub fn encode_packed<T: Encode + ?Sized>(values: &T) -> Vec<u8> {
    const {
        assert!(
            are_packable(&T::TYPE),
            "Solidity cannot pack a struct, a nested tuple, or an array of those, of strings or \
             of vectors: use `abi::encode`"
        );
    }
    let mut out = Vec::new();
    values.pack(&mut out);
    out
}

/// Appends a value without its padding.
#[inline(always)]
pub fn pack_value<T: Value>(value: &T, out: &mut Vec<u8>) {
    let mut word = [0; WORD];
    value.write_word(&mut word);
    let (start, end) = const {
        match T::TYPE {
            Type::FixedBytes(len) => (0, len),
            other => (WORD - other.packed_size(), WORD),
        }
    };
    out.extend_from_slice(&word[start..end]);
}

const fn are_packable(values: &Type) -> bool {
    let Type::Tuple(mut members) = *values else {
        return is_packable(values);
    };
    while let [member, rest @ ..] = members
        && is_packable(member)
    {
        members = rest;
    }
    members.is_empty()
}

const fn is_packable(ty: &Type) -> bool {
    match ty {
        Type::Tuple(_) | Type::Struct { .. } => false,
        Type::Array(element, _) | Type::Vector(element) => {
            is_packable(element) && !element.is_dynamic()
        }
        _ => true,
    }
}
