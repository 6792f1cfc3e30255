//! Handles on the elements of a mapping, a vector or an array.

use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};

use super::{Position, Storage};

/// Refuses what has a place of its own as an element. Rustc's message varies with whether the
/// standard library's source is installed, so these two are not among the pinned errors.
///
/// ```compile_fail,E0080
/// # use eth_riscv_runtime::prelude::*;
/// #[storage]
/// struct Locks {
///     held: Mapping<Address, Transient<bool>>,
/// }
/// ```
///
/// ```compile_fail,E0080
/// # use eth_riscv_runtime::prelude::*;
/// #[storage(erc7201 = "example.main")]
/// struct Main {
///     total: Slot<U256>,
/// }
///
/// #[storage]
/// struct Many {
///     all: Vector<Main>,
/// }
/// ```
pub(super) struct Repeatable<V>(PhantomData<V>);

impl<V: Storage> Repeatable<V> {
    pub(super) const CHECK: () = assert!(
        !V::ANCHORED,
        "the elements of a mapping, vector or array cannot hold a `Transient`, an `Immutable`, a \
         component with hooks, a chosen slot or a namespace, since they would all share it: move it to the contract's struct"
    );
}

/// A handle borrowed from a collection, to read.
pub struct Entry<'a, V> {
    handle: V,
    collection: PhantomData<&'a ()>,
}

/// A handle borrowed from a collection, to read and write.
pub struct EntryMut<'a, V>(pub(crate) Entry<'a, V>);

impl<'a, V: Storage> Entry<'a, V> {
    #[inline(always)]
    pub(super) fn new(_collection: &'a impl Storage, position: Position) -> Self {
        let () = Repeatable::<V>::CHECK;
        // SAFETY: an `Entry` lends the handle only as `&`. A collection wraps it in an `EntryMut`
        // only when it is itself borrowed as `&mut`, which is the right to write.
        Self::lending(unsafe { V::bind(position) })
    }

    #[inline(always)]
    pub(crate) fn lending(handle: V) -> Self {
        Self {
            handle,
            collection: PhantomData,
        }
    }
}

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
