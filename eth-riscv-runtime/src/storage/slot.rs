//! One stored value.

use core::marker::PhantomData;

use super::{Layout, Position, Storable, Storage, Writer};
use crate::math::Checked;

/// A value in storage, which shares a slot with its neighbours if they fit.
pub struct Slot<T> {
    pub(super) position: Position,
    value: PhantomData<T>,
}

// SAFETY: its fields are private, and it is not `Clone`.
unsafe impl<T: Storable> Storage for Slot<T> {
    const SIZE: usize = T::SIZE;

    fn layout() -> Layout {
        T::layout()
    }

    #[inline]
    fn delete(&mut self) {
        Writer::with::<T>(&self.position, T::erase);
    }

    #[inline(always)]
    unsafe fn bind(position: Position) -> Self {
        Self {
            position,
            value: PhantomData,
        }
    }
}

impl<T: Storable> Slot<T> {
    /// Reads the value, which is zero or empty until one is set.
    #[inline(always)]
    pub fn get(&self) -> T {
        T::load(self)
    }

    /// Writes the value.
    #[inline(always)]
    pub fn set(&mut self, value: T) {
        value.store(self);
    }
}

impl<T: Storable + Checked> Slot<T> {
    /// Adds to the value, or reverts with `Panic(0x11)`.
    #[inline(always)]
    pub fn increase(&mut self, amount: T) {
        self.set(self.get().plus(amount));
    }

    /// Subtracts from the value, or reverts with `Panic(0x11)`.
    #[inline(always)]
    pub fn decrease(&mut self, amount: T) {
        self.set(self.get().minus(amount));
    }
}
