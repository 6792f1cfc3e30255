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

mod byte_string;
mod layout;
mod mapping;
pub mod raw;
mod slot;

pub use layout::{Layout, Member, Position};
pub use mapping::{Entry, EntryMut, Key, Mapping};
pub use slot::{Slot, Storable};

/// A handle on storage: a [`Slot`], a [`Mapping`], or a struct with `#[storage]`.
///
/// Holding one is also the context for calls: `&` for static ones, and `&mut` for any.
///
/// # Safety
/// Safe code must have no way to make a value of the type, nor to get `&mut` to one from `&`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a handle on storage",
    note = "a field is a `Slot<T>`, a `Mapping<K, V>`, or a struct with `#[storage]`"
)]
pub unsafe trait Storage: Sized {
    /// The bytes that it takes. Under 32, it is packed with its neighbours; else, whole slots.
    const SIZE: usize;

    /// Its type in the `storageLayout` artifact.
    fn layout() -> Layout;

    /// The handle on the storage at `position`.
    ///
    /// # Safety
    /// The caller must have the right to write there, or else lend the handle only as `&`.
    unsafe fn bind(position: Position) -> Self;
}

/// The hidden field that keeps safe code from making a `#[storage]` struct, even an empty one.
#[doc(hidden)]
pub struct Seal(());

impl Seal {
    /// # Safety
    /// As for [`Storage::bind`].
    #[inline(always)]
    pub unsafe fn new() -> Self {
        Self(())
    }
}
