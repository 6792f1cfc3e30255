//! Values that last until the end of the transaction.

use core::marker::PhantomData;

use alloy_primitives::U256;

use super::packing::{erase, pack, unpack};
use super::{Aside, Layout, Position, Storage, raw};
use crate::abi::Value;
use crate::math::Checked;
use crate::word::WORD;

/// Solidity's `T transient`, for a value type.
///
/// Such fields are packed from transient slot 0, and take no room among the others.
pub struct Transient<T> {
    position: Position,
    value: PhantomData<T>,
}

// SAFETY: its fields are private, and it is not `Clone`.
unsafe impl<T: Value> Storage for Transient<T> {
    const SIZE: usize = 0;
    const TRANSIENT_SIZE: usize = T::TYPE.packed_size();
    const ANCHORED: bool = true;

    fn layout() -> Layout {
        Layout::Value(T::TYPE)
    }

    fn delete(&mut self) {
        self.update(erase::<T>);
    }

    #[inline(always)]
    unsafe fn bind(position: Position) -> Self {
        Self {
            position,
            value: PhantomData,
        }
    }

    #[inline(always)]
    unsafe fn bind_field(_position: Position, aside: Aside) -> Self {
        // SAFETY: the caller's promise.
        unsafe { Self::bind(Position::new(U256::ZERO).advance(aside.transient)) }
    }
}

impl<T: Value> Transient<T> {
    /// Reads the value, which is zero at the start of each transaction.
    #[inline]
    pub fn get(&self) -> T {
        unpack(
            &raw::load_transient(self, self.position.slot),
            self.position.offset,
        )
    }

    /// Writes the value.
    #[inline]
    pub fn set(&mut self, value: T) {
        self.update(|stored, offset| pack(&value, stored, offset));
    }

    #[inline(always)]
    fn update(&mut self, change: impl FnOnce(&U256, usize) -> U256) {
        let Position { slot, offset } = self.position;
        let neighbours = if const { Self::TRANSIENT_SIZE == WORD } {
            U256::ZERO
        } else {
            raw::load_transient(self, slot)
        };
        raw::store_transient(self, slot, change(&neighbours, offset));
    }
}

impl<T: Value + Checked> Transient<T> {
    /// Adds to the value, or reverts with `Panic(0x11)`.
    pub fn increase(&mut self, amount: T) {
        self.set(self.get().plus(amount));
    }

    /// Subtracts from the value, or reverts with `Panic(0x11)`.
    pub fn decrease(&mut self, amount: T) {
        self.set(self.get().minus(amount));
    }
}
