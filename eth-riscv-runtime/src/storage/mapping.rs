//! Mappings.

use alloc::string::String;
use core::borrow::Borrow;
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};

use alloy_primitives::{Bytes, U256};

use super::{Layout, Position, Slot, Storable, Storage};
use crate::abi::{AbiType, SolString, Value};
use crate::buffer::{copy_prefix, within, zeroed};
use crate::sys::hash;
use crate::word::{self, WORD};

/// A type that can be a [`Mapping`]'s key: any value type, `Bytes`, `SolString` or `String`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a mapping's key",
    note = "a key is an integer of fixed width, `bool`, `Address`, `FixedBytes`, `Bytes` or a \
            string; for several keys, nest mappings"
)]
pub trait Key: AbiType {
    /// The slot of this key's value in the mapping at `mapping`.
    fn slot_in(&self, mapping: &U256) -> U256;
}

impl<T: Value> Key for T {
    #[inline(never)]
    fn slot_in(&self, mapping: &U256) -> U256 {
        let mut preimage = [[0; WORD], word::from_number(mapping)];
        self.write_word(&mut preimage[0]);

        hash(preimage.as_flattened())
    }
}

macro_rules! byte_string_keys {
    ($($ty:ty),*) => {$(
        impl Key for $ty {
            fn slot_in(&self, mapping: &U256) -> U256 {
                let mut preimage = zeroed(self.len() + WORD);
                copy_prefix(&mut preimage, self.as_ref());
                *within(preimage.last_chunk_mut()) = word::from_number(mapping);
                hash(&preimage)
            }
        }
    )*};
}

byte_string_keys!(Bytes, SolString, String);

/// Solidity's `mapping(K => V)`, where `V` is a [`Slot`], another mapping or a `#[storage]` struct.
///
/// Each method hashes its key once. To read and then write, keep the entry.
pub struct Mapping<K, V> {
    slot: U256,
    entries: PhantomData<(K, V)>,
}

// SAFETY: its fields are private, it is not `Clone`, and from `&self` it lends only `&V`.
unsafe impl<K: Key, V: Storage> Storage for Mapping<K, V> {
    const SIZE: usize = WORD;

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
    pub fn entry(&self, key: impl Borrow<K>) -> Entry<'_, V> {
        // SAFETY: an `Entry` lends the handle only as `&`.
        let handle = unsafe { V::bind(Position::new(key.borrow().slot_in(&self.slot))) };
        Entry {
            handle,
            mapping: PhantomData,
        }
    }

    /// The storage under `key`, to read and write.
    #[inline(always)]
    pub fn entry_mut(&mut self, key: impl Borrow<K>) -> EntryMut<'_, V> {
        EntryMut(self.entry(key))
    }
}

impl<K: Key, T: Storable> Mapping<K, Slot<T>> {
    /// Reads the value under `key`, which is zero or empty until one is set.
    #[inline(always)]
    pub fn get(&self, key: impl Borrow<K>) -> T {
        self.entry(key).get()
    }

    /// Writes the value under `key`.
    #[inline(always)]
    pub fn set(&mut self, key: impl Borrow<K>, value: T) {
        self.entry_mut(key).set(value);
    }
}

/// A handle borrowed from a [`Mapping`], to read.
pub struct Entry<'a, V> {
    handle: V,
    mapping: PhantomData<&'a ()>,
}

/// A handle borrowed from a [`Mapping`], to read and write.
pub struct EntryMut<'a, V>(Entry<'a, V>);

impl<V> Deref for Entry<'_, V> {
    type Target = V;

    #[inline(always)]
    fn deref(&self) -> &V {
        &self.handle
    }
}

impl<V> Deref for EntryMut<'_, V> {
    type Target = V;

    #[inline(always)]
    fn deref(&self) -> &V {
        &self.0
    }
}

impl<V> DerefMut for EntryMut<'_, V> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut V {
        &mut self.0.handle
    }
}
