//! Values that the constructor writes into the contract's code.

use core::marker::PhantomData;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use alloy_primitives::U256;
use eth_riscv_syscalls::memory_map::DATA_START;

use super::{Aside, Layout, Position, Storage};
use crate::abi::Value;
use crate::buffer::within;
use crate::error::ContractError;

/// Set by the constructor of a contract that has immutables. It is not deployed as one.
static IS_CONSTRUCTING: AtomicBool = AtomicBool::new(false);

/// Solidity's `T immutable`, for a value type. Reading it touches no storage.
///
/// It takes no slot, and behind a proxy it has the value that the implementation was deployed with.
///
/// ```
/// # use eth_riscv_runtime::prelude::v2::*;
/// #[storage]
/// pub struct Sale {
///     price: Immutable<U256>,
/// }
///
/// #[contract]
/// impl Sale {
///     #[constructor]
///     pub fn init(&mut self, price: U256) {
///         self.price.set(price);
///     }
///
///     pub fn cost(&self, count: U256) -> U256 {
///         self.price.get() * count
///     }
/// }
/// ```
pub struct Immutable<T> {
    index: usize,
    value: PhantomData<T>,
}

// SAFETY: its fields are private, and it is not `Clone`.
unsafe impl<T: Value> Storage for Immutable<T> {
    const SIZE: usize = 0;
    const IMMUTABLES: usize = 1;
    const ANCHORED: bool = true;

    fn layout() -> Layout {
        Layout::Value(T::TYPE)
    }

    /// It is no part of storage, so deleting what holds it leaves it.
    fn delete(&mut self) {}

    unsafe fn bind(_: Position) -> Self {
        unreachable!("no collection holds an immutable")
    }

    #[inline(always)]
    unsafe fn bind_field(_position: Position, aside: Aside) -> Self {
        Self {
            index: aside.immutables,
            value: PhantomData,
        }
    }
}

impl<T: Value> Immutable<T> {
    /// Reads the value, which is zero if the constructor has set none.
    #[inline(always)]
    pub fn get(&self) -> T {
        // SAFETY: see `word`. Nothing writes it while this reference lasts.
        within(T::from_number(unsafe { &*self.word() }))
    }

    /// Writes the value. Outside the constructor, this reverts, since the value would not be kept.
    #[inline(always)]
    pub fn set(&mut self, value: T) {
        if !IS_CONSTRUCTING.load(Relaxed) {
            "an immutable can be set only by the constructor".revert();
        }
        // SAFETY: see `word`.
        unsafe { self.word().write(value.to_number()) };
    }

    /// The contract's entries keep a static with a word for each of its immutables, and the linker
    /// script starts the data with that. A handle is made only on the machine.
    #[inline(always)]
    fn word(&self) -> *mut U256 {
        let first = core::ptr::with_exposed_provenance_mut::<U256>(DATA_START as usize);
        first.wrapping_add(self.index)
    }
}

/// Lets the rest of this frame set immutables.
#[inline(always)]
pub(crate) fn begin_construction() {
    IS_CONSTRUCTING.store(true, Relaxed);
}
