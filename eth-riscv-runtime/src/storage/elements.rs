//! What vectors and arrays share: elements in a row, packed if several fit in a slot.

use alloy_primitives::U256;

use super::{Entry, Position, Storage};
use crate::error::Panic;
use crate::sys::sstore;
use crate::word::WORD;

/// How many elements share a slot, and how many slots each such group takes.
const fn grouping<V: Storage>() -> (usize, usize) {
    assert!(
        V::SIZE > 0,
        "the elements of a vector or array cannot be empty: add a field"
    );
    if V::SIZE < WORD {
        (WORD / V::SIZE, 1)
    } else {
        (1, V::SIZE / WORD)
    }
}

/// The slots that `len` elements take.
pub(super) const fn slots<V: Storage>(len: usize) -> usize {
    let (per_group, group_slots) = const { grouping::<V>() };
    len.div_ceil(per_group) * group_slots
}

#[inline]
pub(super) fn position<V: Storage>(first: U256, index: usize) -> Position {
    let (per_group, group_slots) = const { grouping::<V>() };
    let skipped = ((index / per_group) as u128).wrapping_mul(group_slots as u128);
    Position {
        slot: first.wrapping_add(U256::from_limbs([
            skipped as u64,
            (skipped >> 64) as u64,
            0,
            0,
        ])),
        offset: (index % per_group).wrapping_mul(V::SIZE),
    }
}

#[inline]
pub(super) fn checked_index(index: impl TryInto<usize>, len: usize) -> usize {
    Panic::IndexOutOfBounds.unless_some(index.try_into().ok().filter(|index| *index < len))
}

pub(super) fn delete<V: Storage>(owner: &mut impl Storage, first: U256, len: usize) {
    let (per_group, _) = const { grouping::<V>() };
    for group in 0..len.div_ceil(per_group) {
        let position = position::<V>(first, group.wrapping_mul(per_group));
        if per_group > 1 {
            sstore(&position.slot, U256::ZERO);
        } else {
            super::EntryMut(Entry::<V>::new(owner, position)).delete();
        }
    }
}

/// The methods of a handle with `len()` and `first_slot()`.
macro_rules! element_access {
    ([$($generics:tt)*] $handle:ident $(, $len:ident)?) => {
        impl<V: Storage, $($generics)*> $handle<V $(, $len)?> {
            /// Whether it has no elements.
            pub fn is_empty(&self) -> bool {
                self.len() == 0
            }

            /// An element, to read. Past the end, it reverts with `Panic(0x32)`.
            #[inline]
            pub fn entry(&self, index: impl TryInto<usize>) -> Entry<'_, V> {
                self.element(elements::checked_index(index, self.len()))
            }

            /// An element, to read and write. Past the end, it reverts with `Panic(0x32)`.
            #[inline]
            pub fn entry_mut(&mut self, index: impl TryInto<usize>) -> EntryMut<'_, V> {
                EntryMut(self.entry(index))
            }

            /// As `entry`, but past the end it reverts with no data, as solc's getters do.
            #[doc(hidden)]
            #[inline]
            pub fn entry_for_getter(&self, index: $crate::num::U256) -> Entry<'_, V> {
                match index.checked_to() {
                    Some(index) if index < self.len() => self.element(index),
                    _ => $crate::error::refuse(),
                }
            }

            /// The elements in order. Each step reads the length, which a callee may have changed.
            pub fn entries(&self) -> impl Iterator<Item = Entry<'_, V>> {
                let first = self.first_slot();
                (0..usize::MAX)
                    .take_while(|index| *index < self.len())
                    .map(move |index| Entry::new(self, elements::position::<V>(first, index)))
            }

            #[inline]
            fn element(&self, index: usize) -> Entry<'_, V> {
                Entry::new(self, elements::position::<V>(self.first_slot(), index))
            }
        }

        impl<T: Storable, $($generics)*> $handle<Slot<T> $(, $len)?> {
            /// Reads an element. Past the end, it reverts with `Panic(0x32)`.
            #[inline]
            pub fn get(&self, index: impl TryInto<usize>) -> T {
                self.entry(index).get()
            }

            /// Writes an element. Past the end, it reverts with `Panic(0x32)`.
            #[inline]
            pub fn set(&mut self, index: impl TryInto<usize>, value: T) {
                self.entry_mut(index).set(value);
            }

            /// Reads the elements in order.
            pub fn iter(&self) -> impl Iterator<Item = T> {
                self.entries().map(|entry| entry.get())
            }
        }
    };
}

pub(super) use element_access;
