//! Packing a struct's fields. Those of an `#[embed]` field are packed as if written in its place,
//! as solc packs inherited variables.

use alloc::vec::Vec;

use super::{Member, Position, Storage};
use crate::word::WORD;

/// The room that a field takes.
pub enum Extent {
    /// This many bytes.
    Bytes(usize),
    /// That of an embedded struct's fields, which depends on where they start.
    Fields(&'static [Extent]),
}

/// The end of what has been packed so far, in bytes.
pub struct Cursor(pub usize);

impl Cursor {
    /// Packs this many bytes, and gives where they start.
    #[inline(always)]
    pub const fn place(&mut self, size: usize) -> usize {
        let used = self.0 % WORD;
        if used != 0 && used + size > WORD {
            self.0 += WORD - used;
        }
        self.0 += size;
        self.0 - size
    }

    /// The bytes of the whole slots that a struct with these fields takes.
    pub const fn size_of(fields: &[Extent]) -> usize {
        let mut cursor = Self(0);
        cursor.skip(fields);
        cursor.0.next_multiple_of(WORD)
    }

    const fn skip(&mut self, mut fields: &[Extent]) {
        while let [field, rest @ ..] = fields {
            match field {
                Extent::Bytes(size) => _ = self.place(*size),
                Extent::Fields(embedded) => self.skip(embedded),
            }
            fields = rest;
        }
    }
}

/// A `#[storage]` struct, as the fields that it adds to whatever embeds it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a `#[storage]` struct, so it cannot be embedded",
    note = "remove `#[embed]`"
)]
pub trait Fields: Storage {
    /// Their room in storage.
    const EXTENTS: &'static [Extent];
    /// Their room in transient storage.
    const TRANSIENT_EXTENTS: &'static [Extent];

    /// Packs them, and lists them.
    fn list(cursor: &mut Cursor, members: &mut Vec<Member>);

    /// Packs them after others that start at `position`, and binds them.
    ///
    /// # Safety
    /// As for [`Storage::bind`].
    unsafe fn bind_after(position: Position, cursor: &mut Cursor, transient: &mut Cursor) -> Self;
}
