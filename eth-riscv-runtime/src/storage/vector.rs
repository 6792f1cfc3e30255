//! Arrays that grow. The slot holds the length, and the elements start at the slot's hash.

use core::marker::PhantomData;

use alloy_primitives::U256;

use super::byte_string::first_data_slot;
use super::elements::{self, element_access};
use super::entry::Repeatable;
use super::{Entry, EntryMut, Layout, Position, Slot, Storable, Storage};
use crate::buffer::within;
use crate::error::Panic;
use crate::sys::{sload, sstore};
use crate::word::WORD;

/// Solidity's `V[]`, where `V` is a [`Slot`] or any other handle.
pub struct Vector<V> {
    slot: U256,
    elements: PhantomData<V>,
}

// SAFETY: its fields are private, it is not `Clone`, and from `&self` it lends only `&V`.
unsafe impl<V: Storage> Storage for Vector<V> {
    const SIZE: usize = {
        let () = Repeatable::<V>::CHECK;
        WORD
    };

    fn layout() -> Layout {
        Layout::Vector { element: V::layout }
    }

    fn delete(&mut self) {
        let len = self.len();
        self.set_len(0);
        elements::delete::<V>(self, self.first_slot(), len);
    }

    #[inline(always)]
    unsafe fn bind(position: Position) -> Self {
        Self {
            slot: position.slot,
            elements: PhantomData,
        }
    }
}

impl<V: Storage> Vector<V> {
    /// Reads the length. One of 2<sup>64</sup> or more reverts with `Panic(0x41)`.
    pub fn len(&self) -> usize {
        within(sload(&self.slot).try_into().ok())
    }

    /// Solidity's `push()`: adds an empty element, and returns it for writing.
    pub fn grow(&mut self) -> EntryMut<'_, V> {
        let index = self.len();
        self.set_len(within(index.checked_add(1)));
        EntryMut(self.element(index))
    }

    /// Solidity's `pop()`: deletes the last element, or reverts with `Panic(0x31)`.
    pub fn shrink(&mut self) {
        self.detach_last().delete();
    }

    /// Sets the length to zero without clearing the elements' slots. A later `grow` would return an
    /// element with its old contents.
    #[doc(hidden)]
    pub fn abandon(&mut self) {
        self.set_len(0);
    }

    fn detach_last(&mut self) -> EntryMut<'_, V> {
        let index = Panic::EmptyArray.unless_some(self.len().checked_sub(1));
        self.set_len(index);
        EntryMut(self.element(index))
    }

    fn set_len(&mut self, len: usize) {
        sstore(&self.slot, U256::from_limbs([len as u64, 0, 0, 0]));
    }

    fn first_slot(&self) -> U256 {
        first_data_slot(&self.slot)
    }
}

impl<T: Storable> Vector<Slot<T>> {
    /// Adds an element at the end.
    pub fn push(&mut self, value: T) {
        self.grow().set(value);
    }

    /// Deletes the last element and returns it, or reverts with `Panic(0x31)`.
    pub fn pop(&mut self) -> T {
        let mut last = self.detach_last();
        let value = last.get();
        last.delete();
        value
    }
}

element_access!([] Vector);
