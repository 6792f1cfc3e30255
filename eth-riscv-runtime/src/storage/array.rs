//! Arrays of fixed length.

use core::marker::PhantomData;

use alloy_primitives::U256;

use super::elements::{self, element_access};
use super::entry::Repeatable;
use super::{Entry, EntryMut, Layout, Position, Slot, Storable, Storage};
use crate::word::WORD;

/// Solidity's `V[N]`, where `V` is a [`Slot`] or any other handle.
pub struct Array<V, const N: usize> {
    slot: U256,
    elements: PhantomData<V>,
}

// SAFETY: its fields are private, it is not `Clone`, and from `&self` it lends only `&V`.
unsafe impl<V: Storage, const N: usize> Storage for Array<V, N> {
    const SIZE: usize = {
        let () = Repeatable::<V>::CHECK;
        assert!(N > 0, "Solidity has no arrays of length zero");
        elements::slots::<V>(N) * WORD
    };

    fn layout() -> Layout {
        Layout::Array {
            element: V::layout,
            len: N,
            size: Self::SIZE,
        }
    }

    fn delete(&mut self) {
        elements::delete::<V>(self, self.slot, N);
    }

    #[inline(always)]
    unsafe fn bind(position: Position) -> Self {
        Self {
            slot: position.slot,
            elements: PhantomData,
        }
    }
}

impl<V: Storage, const N: usize> Array<V, N> {
    /// `N`
    pub fn len(&self) -> usize {
        N
    }

    fn first_slot(&self) -> U256 {
        self.slot
    }
}

element_access!([const N: usize] Array, N);
