//! Reads and writes a value that shares its slot with others.

use alloy_primitives::U256;

use crate::abi::{Type, Value};
use crate::buffer::copy_prefix;
use crate::error::Panic;
use crate::word::{self, ADDRESS_PADDING, WORD, Word};

/// Whether a `T` keeps its bytes highest first, as a word does. A number keeps them lowest first.
const fn is_bytes<T: Value>() -> bool {
    matches!(T::TYPE, Type::Address | Type::FixedBytes(_))
}

/// A slot's bytes in the order of a `T`'s, so that a `T` is a run of them.
#[inline(always)]
fn bytes_of<T: Value>(slot: &U256) -> Word {
    if const { is_bytes::<T>() } {
        word::from_number(slot)
    } else {
        word::low_first(slot)
    }
}

/// The reverse of [`bytes_of`].
#[inline(always)]
fn number_of<T: Value>(bytes: &Word) -> U256 {
    if const { is_bytes::<T>() } {
        word::to_number(bytes)
    } else {
        word::from_low_first(*bytes)
    }
}

/// The run of a `T` within [`bytes_of`] its slot, `offset` bytes from the low end.
#[inline(always)]
fn field<T: Value>(slot: &mut Word, offset: usize) -> &mut [u8] {
    let size = const { T::TYPE.packed_size() };
    let start = if const { is_bytes::<T>() } {
        (WORD - size).saturating_sub(offset)
    } else {
        offset.min(WORD - size)
    };
    &mut slot[start..start + size]
}

/// The run of a `T` within its ABI word, or within the bytes of its number.
#[inline(always)]
fn significant<T: Value>(word: &mut Word) -> &mut [u8] {
    match const { T::TYPE } {
        Type::Address => &mut word[ADDRESS_PADDING..],
        _ => &mut word[..const { T::TYPE.packed_size() }],
    }
}

#[inline(always)]
pub(super) fn unpack<T: Value>(stored: &U256, offset: usize) -> T {
    let mut slot = bytes_of::<T>(stored);
    let field = field::<T>(&mut slot, offset);
    if const { matches!(T::TYPE, Type::Bool) } {
        field[0] = field[0].min(1);
    }
    let negative = const { matches!(T::TYPE, Type::Int(_)) } && field[field.len() - 1] >= 0x80;
    let mut word = [if negative { 0xFF } else { 0 }; WORD];
    copy_prefix(significant::<T>(&mut word), field);
    // Only an enum has bit patterns that are no value.
    Panic::InvalidEnum.unless_some(if const { is_bytes::<T>() } {
        T::read_word(&word)
    } else {
        T::from_number(&word::from_low_first(word))
    })
}

pub(super) fn erase<T: Value>(stored: &U256, offset: usize) -> U256 {
    let mut slot = bytes_of::<T>(stored);
    field::<T>(&mut slot, offset).fill(0);
    number_of::<T>(&slot)
}

#[inline(always)]
pub(super) fn pack<T: Value>(value: &T, stored: &U256, offset: usize) -> U256 {
    let (mut slot, mut word) = (bytes_of::<T>(stored), [0; WORD]);
    if const { is_bytes::<T>() } {
        value.write_word(&mut word);
    } else {
        word = word::low_first(&value.to_number());
    }
    copy_prefix(field::<T>(&mut slot, offset), significant::<T>(&mut word));
    number_of::<T>(&slot)
}

#[cfg(test)]
mod tests {
    use alloy_primitives::{FixedBytes, aliases::I24, fixed_bytes, uint};

    use super::*;

    #[test]
    fn a_negative_value_does_not_spill_into_its_neighbour() {
        let slot = pack(&-1i8, &pack(&7u8, &U256::ZERO, 1), 0);
        assert_eq!(slot, uint!(0x07ff_U256));
        assert_eq!((unpack::<i8>(&slot, 0), unpack::<u8>(&slot, 1)), (-1, 7));
        assert_eq!(
            unpack::<I24>(&uint!(0x11_fffffe_22_U256), 1),
            I24::unchecked_from(-2)
        );
    }

    #[test]
    fn fixed_bytes_are_stored_from_the_low_end_like_numbers() {
        let slot = pack(&fixed_bytes!("aabb"), &uint!(0x11_2233_44_U256), 1);
        assert_eq!(slot, uint!(0x11_aabb_44_U256));
        assert_eq!(unpack::<FixedBytes<2>>(&slot, 1), fixed_bytes!("aabb"));
    }

    #[test]
    fn the_top_byte_of_a_slot_is_reachable() {
        assert_eq!(pack(&false, &U256::MAX, 31), U256::MAX >> 8);
        assert!(unpack::<bool>(&U256::MAX, 31));
    }
}
