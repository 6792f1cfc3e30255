//! A value among its neighbours in one slot.

use alloy_primitives::U256;

use crate::abi::{Type, Value};
use crate::buffer::copy_prefix;
use crate::error::Panic;
use crate::word::{self, WORD, Word};

/// The bytes of a `T` within its ABI word.
#[inline(always)]
fn significant<T: Value>(word: &mut Word) -> &mut [u8] {
    let size = const { T::TYPE.packed_size() };
    match const { T::TYPE } {
        Type::FixedBytes(_) => &mut word[..size],
        _ => &mut word[WORD - size..],
    }
}

/// The bytes of a `T` within its slot, `offset` bytes from the low end.
#[inline(always)]
fn field<T: Value>(slot: &mut Word, offset: u8) -> &mut [u8] {
    let size = const { T::TYPE.packed_size() };
    let start = (WORD - size).saturating_sub(offset.into());
    &mut slot[start..start + size]
}

pub(super) fn unpack<T: Value>(stored: &U256, offset: u8) -> T {
    let mut slot = word::from_number(stored);
    let field = field::<T>(&mut slot, offset);
    if const { matches!(T::TYPE, Type::Bool) } {
        field[0] = field[0].min(1);
    }
    let negative = const { matches!(T::TYPE, Type::Int(_)) } && field[0] >= 0x80;
    let mut word = [if negative { 0xFF } else { 0 }; WORD];
    copy_prefix(significant::<T>(&mut word), field);
    // Only an enum has bit patterns that are no value.
    Panic::InvalidEnum.unless_some(T::read_word(&word))
}

pub(super) fn erase<T: Value>(stored: &U256, offset: u8) -> U256 {
    let mut slot = word::from_number(stored);
    field::<T>(&mut slot, offset).fill(0);
    word::to_number(&slot)
}

pub(super) fn pack<T: Value>(value: &T, stored: &U256, offset: u8) -> U256 {
    let (mut slot, mut word) = (word::from_number(stored), [0; WORD]);
    value.write_word(&mut word);
    copy_prefix(field::<T>(&mut slot, offset), significant::<T>(&mut word));
    word::to_number(&slot)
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
