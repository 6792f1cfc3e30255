//! Encodes and decodes whole messages. A tuple is a list of values, and any other type a list of
//! one.

use alloc::vec::Vec;

use super::{AbiType, Decode, Encode, with_room};
use crate::buffer::{copy_prefix, scratch, within};

const fn is_list<T: AbiType + ?Sized>() -> bool {
    T::TYPE.is_list()
}

/// Solidity's `abi.encode`: `encode(&(a, b))` is `abi.encode(a, b)`.
pub fn encode<T: Encode + ?Sized>(values: &T) -> Vec<u8> {
    let mut out = scratch(encoded_size(values));
    encode_into(values, &mut out);
    out
}

/// Solidity's `abi.decode`, with `None` where that would revert.
#[inline(always)]
pub fn decode<T: Decode>(data: &[u8]) -> Option<T> {
    if const { is_list::<T>() } {
        T::read(data).ok()
    } else {
        Some(<(T,)>::read(data).ok()?.0)
    }
}

#[inline(always)]
pub(crate) fn encoded_size<T: Encode + ?Sized>(values: &T) -> usize {
    if const { is_list::<T>() } {
        values.size()
    } else {
        (values,).size()
    }
}

/// `out` is of [`encoded_size`], and all of it is written.
#[inline(always)]
pub(crate) fn encode_into<T: Encode + ?Sized>(values: &T, out: &mut [u8]) {
    if const { is_list::<T>() } {
        values.write(out)
    } else {
        (values,).write(out)
    }
}

/// Calls `body` with `selector`, if any, followed by the encoded `values`. Small static values need
/// no heap.
#[inline(always)]
pub(crate) fn with_encoded<T: Encode + ?Sized, R>(
    selector: Option<u32>,
    values: &T,
    body: impl FnOnce(&[u8]) -> R,
) -> R {
    let start = if selector.is_some() { 4 } else { 0 };
    with_room::<T, R>(
        encoded_size(values).wrapping_add(start),
        #[inline(always)]
        |out| {
            if let Some(selector) = selector {
                copy_prefix(out, &selector.to_be_bytes());
            }
            encode_into(values, within(out.get_mut(start..)));
            body(out)
        },
    )
}

/// Decodes from `available` bytes that the host holds, fetching only those that a `T` can use.
#[inline(always)]
pub(crate) fn decode_from<T: Decode>(available: usize, fetch: impl FnOnce(&mut [u8])) -> Option<T> {
    let len = if const { T::TYPE.is_dynamic() } {
        available
    } else {
        const { T::TYPE.head_size() }
    };
    if available < len {
        return None;
    }
    with_room::<T, _>(
        len,
        #[inline(always)]
        |data| {
            if len > 0 {
                fetch(data);
            }
            decode(data)
        },
    )
}
