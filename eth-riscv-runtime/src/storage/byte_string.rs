//! `bytes` and `string` in storage.
//!
//! Under 32 bytes, the slot holds them, with twice the length in its lowest byte. Otherwise it
//! holds twice the length plus one, and the bytes start at the slot's hash.

use alloc::{string::String, vec::Vec};
use core::convert::Infallible;

use alloy_primitives::{Bytes, U256};

use super::{Layout, Reader, Slot, Storable, Writer};
use crate::abi::{AbiType, ByteString, SolString};
use crate::buffer::{copy_prefix, scratch};
use crate::error::Panic;
use crate::sys::{hash, sload, sstore};
use crate::word::{self, WORD};

macro_rules! storable_byte_strings {
    ($($ty:ty),*) => {$(
        impl Storable for $ty {
            const SIZE: usize = WORD;

            fn layout() -> Layout {
                Layout::Value(Self::TYPE)
            }

            fn read(from: &mut Reader, start: usize) -> Self {
                load_as(&from.slot(start))
            }

            fn write(&self, to: &mut Writer, start: usize) {
                store(&to.0.slot(start), self.as_ref());
            }

            fn erase(to: &mut Writer, start: usize) {
                store(&to.0.slot(start), &[]);
            }

            #[inline(always)]
            fn load(slot: &Slot<Self>) -> Self {
                load_as(&slot.position.slot)
            }

            #[inline(always)]
            fn store(&self, slot: &mut Slot<Self>) {
                store(&slot.position.slot, self.as_ref());
            }
        }
    )*};
}

storable_byte_strings!(Bytes, SolString, String);

#[inline(always)]
fn load_as<T: ByteString>(slot: &U256) -> T {
    let Ok(value) = T::from_vec::<Infallible>(load(slot), || Panic::BadStoredBytes.raise());
    value
}

#[inline(always)]
fn stored_len(head: &U256) -> usize {
    let [low, a, b, c] = *head.as_limbs();
    let long = low & 1 == 1;
    if long && a | b | c != 0 {
        Panic::OutOfMemory.raise();
    }
    let len = (if long { low } else { low & 0xFF } / 2) as usize;
    if long != (len >= WORD) {
        Panic::BadStoredBytes.raise();
    }
    len
}

#[inline]
pub(super) fn first_data_slot(slot: &U256) -> U256 {
    hash(&word::from_number(slot))
}

#[inline(always)]
fn step(slot: &mut U256) {
    // SAFETY: any four limbs are a `U256`.
    for limb in unsafe { slot.as_limbs_mut() } {
        *limb = limb.wrapping_add(1);
        if *limb != 0 {
            break;
        }
    }
}

fn load(slot: &U256) -> Vec<u8> {
    let head = sload(slot);
    let len = stored_len(&head);
    // With room for whole words, each goes straight to its place.
    let mut bytes = scratch(len.wrapping_add(WORD));
    let start = bytes.as_mut_ptr();
    // SAFETY: there is room for a word at any offset up to `len`.
    let word_at = |offset: usize| unsafe { &mut *start.add(offset).cast() };
    word::write_number(word_at(0), head);
    if len >= WORD {
        let (mut next, mut offset) = (first_data_slot(slot), 0);
        while offset < len {
            word::write_number(word_at(offset), sload(&next));
            step(&mut next);
            offset = offset.wrapping_add(WORD);
        }
    }
    // SAFETY: it had more.
    unsafe { bytes.set_len(len) };
    bytes
}

fn store(slot: &U256, bytes: &[u8]) {
    let data_slots = |len: usize| if len < WORD { 0 } else { len.div_ceil(WORD) };
    let padded = |chunk: &[u8]| {
        let mut word = [0; WORD];
        copy_prefix(&mut word, chunk);
        word::to_number(&word)
    };
    let old_slots = data_slots(stored_len(&sload(slot)));
    let twice_len = bytes.len() as u64 * 2;
    let (head, data) = if bytes.len() < WORD {
        (
            padded(bytes) | U256::from_limbs([twice_len, 0, 0, 0]),
            &[][..],
        )
    } else {
        (U256::from_limbs([twice_len | 1, 0, 0, 0]), bytes)
    };
    sstore(slot, head);

    // Slots that only the old value used get an empty chunk, which clears them.
    let mut next = first_data_slot(slot);
    for index in 0..old_slots.max(data_slots(data.len())) {
        sstore(
            &next,
            padded(data.get(index.wrapping_mul(WORD)..).unwrap_or_default()),
        );
        step(&mut next);
    }
}
