//! Storage, slot for slot as solc lays it out.
//!
//! A field of a `#[storage]` struct is a handle: it knows where its value is, and holds no copy.
//! Every read goes to the chain, so it sees what a re-entrant call wrote. Writing needs `&mut`, and
//! safe code cannot make a handle, so a `&self` method cannot write. That holds even for a struct
//! with no fields:
//!
//! ```compile_fail,E0063
//! # use eth_riscv_runtime::prelude::*;
//! #[storage]
//! struct Empty {}
//!
//! let forged = Empty {};
//! ```

mod array;
mod byte_string;
mod elements;
mod entry;
mod fields;
mod immutable;
mod key;
mod layout;
mod mapping;
mod packing;
pub mod raw;
mod slot;
mod storable;
mod transient;
mod vector;

pub use array::Array;
pub use entry::{Entry, EntryMut};
pub(crate) use fields::Place;
#[doc(hidden)]
pub use fields::{Aside, Extent, Fields, Outline};
pub use immutable::Immutable;
pub(crate) use immutable::begin_construction;
pub use key::{AsKey, Key};
pub use layout::erc7201;
#[doc(hidden)]
pub use layout::{Cursor, Layout, Member, Position};
pub use mapping::Mapping;
pub use slot::Slot;
pub use storable::{Reader, Storable, Writer};
pub use transient::Transient;
pub use vector::Vector;

/// A handle on storage: a [`Slot`], [`Mapping`], [`Vector`], [`Array`] or [`Transient`], or a struct
/// with `#[storage]`.
///
/// Holding one is also the context for calls: `&` for static ones, and `&mut` for any.
///
/// # Safety
/// Safe code must have no way to make a value of the type, nor to get `&mut` to one from `&`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a handle on storage",
    note = "a field is a `Slot<T>`, `Mapping<K, V>`, `Vector<V>`, `Array<V, N>`, \
            `Transient<T>` or `Immutable<T>`, or a struct with `#[storage]`"
)]
pub unsafe trait Storage: Sized {
    /// The bytes that it takes. Under 32, it is packed with its neighbours; else, whole slots.
    #[doc(hidden)]
    const SIZE: usize;

    /// The bytes that it takes in transient storage.
    #[doc(hidden)]
    const TRANSIENT_SIZE: usize = 0;

    /// How many immutables it has.
    #[doc(hidden)]
    const IMMUTABLES: usize = 0;

    /// Whether it, or something that it embeds, finds its place through its contract.
    #[doc(hidden)]
    const IS_ROOTED: bool = false;

    /// Whether a part of it stays in one place, wherever it is bound.
    #[doc(hidden)]
    const ANCHORED: bool = false;

    /// Solidity's `delete`: zeroes all of it but the values of its mappings.
    fn delete(&mut self);

    /// Its type in the `storageLayout` artifact.
    #[doc(hidden)]
    fn layout() -> Layout;

    /// The handle on the storage at `position`.
    ///
    /// # Safety
    /// The caller must have the right to write there, or else lend the handle only as `&`.
    #[doc(hidden)]
    unsafe fn bind(position: Position) -> Self;

    /// As `bind`, for a field whose transient and immutable parts start at `aside`.
    ///
    /// # Safety
    /// As for `bind`.
    #[doc(hidden)]
    #[inline(always)]
    unsafe fn bind_field(position: Position, _aside: Aside) -> Self {
        // SAFETY: the caller's promise.
        unsafe { Self::bind(position) }
    }
}

/// The hidden field that keeps safe code from making a `#[storage]` struct, even an empty one.
#[doc(hidden)]
pub struct Seal<Contract = ()>(core::marker::PhantomData<Contract>);

impl<Contract> Seal<Contract> {
    /// # Safety
    /// As for [`Storage::bind`].
    #[inline(always)]
    pub unsafe fn new() -> Self {
        Self(core::marker::PhantomData)
    }
}
