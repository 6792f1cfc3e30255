//! Mappings.

use core::marker::PhantomData;

use alloy_primitives::U256;

use super::entry::Repeatable;
use super::{AsKey, Entry, EntryMut, Key, Layout, Position, Slot, Storable, Storage};
use crate::word::WORD;

/// Solidity's `mapping(K => V)`, where `V` is a [`Slot`] or any other handle.
///
/// Each method hashes its key once. To read and then write, keep the entry.
pub struct Mapping<K, V> {
    slot: U256,
    entries: PhantomData<(K, V)>,
}

// SAFETY: its fields are private, it is not `Clone`, and from `&self` it lends only `&V`.
unsafe impl<K: Key, V: Storage> Storage for Mapping<K, V> {
    const SIZE: usize = {
        let () = Repeatable::<V>::CHECK;
        WORD
    };

    /// Its keys are unknown, so deleting what holds it leaves its values, as in Solidity.
    fn delete(&mut self) {}

    fn layout() -> Layout {
        Layout::Mapping {
            key: K::TYPE,
            value: V::layout,
        }
    }

    #[inline(always)]
    unsafe fn bind(position: Position) -> Self {
        Self {
            slot: position.slot,
            entries: PhantomData,
        }
    }
}

impl<K: Key, V: Storage> Mapping<K, V> {
    /// The storage under `key`, to read.
    #[inline(always)]
    pub fn entry(&self, key: impl AsKey<K>) -> Entry<'_, V> {
        Entry::new(self, Position::new(key.slot_in(&self.slot)))
    }

    /// The storage under `key`, to read and write.
    #[inline(always)]
    pub fn entry_mut(&mut self, key: impl AsKey<K>) -> EntryMut<'_, V> {
        EntryMut(self.entry(key))
    }

    /// Solidity's `delete mapping[key]`.
    #[inline]
    pub fn delete(&mut self, key: impl AsKey<K>) {
        self.entry_mut(key).delete();
    }
}

impl<K: Key, T: Storable> Mapping<K, Slot<T>> {
    /// Reads the value under `key`, which is zero or empty until one is set.
    #[inline(always)]
    pub fn get(&self, key: impl AsKey<K>) -> T {
        self.entry(key).get()
    }

    /// Writes the value under `key`.
    #[inline(always)]
    pub fn set(&mut self, key: impl AsKey<K>, value: T) {
        self.entry_mut(key).set(value);
    }
}
