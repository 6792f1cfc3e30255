//! Packing a struct's fields. Those of an `#[embed]` field are packed as if written in its place,
//! as solc packs inherited variables.

use alloc::vec::Vec;

use alloy_primitives::U256;

use super::{Cursor, Member, Position, Storage};
use crate::const_text::same_text;
use crate::word::WORD;

/// A `#[storage]` struct's fields, as far as their places depend on them.
pub struct Outline {
    /// Tells the struct from every other: its name, and then where it is declared.
    pub id: &'static str,
    /// The first slot that it has chosen, if any.
    pub base: Option<U256>,
    /// The room of each field.
    pub fields: &'static [Extent],
}

/// The room that a field takes.
pub enum Extent {
    /// So many bytes of storage and of transient storage, and so many immutables.
    Plain(usize, usize, usize),
    /// That of an embedded struct's fields, which depends on where they start.
    Embedded(&'static Outline),
    /// That of an embedded struct that starts at a slot of its own.
    EmbeddedAt(U256, &'static Outline),
}

/// A position outside ordinary storage: a byte offset in transient storage, and an index among the
/// immutables.
#[derive(Clone, Copy)]
pub struct Aside {
    pub(super) transient: usize,
    pub(super) immutables: usize,
}

impl Aside {
    /// Before anything.
    pub const START: Self = Self {
        transient: 0,
        immutables: 0,
    };

    /// Packs what a field has there, and gives where that starts.
    #[inline(always)]
    pub const fn place(&mut self, transient_size: usize, immutables: usize) -> Self {
        let mut cursor = Cursor(self.transient);
        let start = Self {
            transient: cursor.place(transient_size),
            immutables: self.immutables,
        };
        (self.transient, self.immutables) = (cursor.0, self.immutables + immutables);
        start
    }
}

/// The arguments of [`Fields::bind_after`].
#[derive(Clone, Copy)]
pub(crate) struct Place(pub(crate) Position, pub(crate) Cursor, pub(crate) Aside);

impl Outline {
    /// The bytes of the whole slots that the fields take, wherever those are.
    pub const fn size(&self) -> usize {
        self.end().1.0.next_multiple_of(WORD)
    }

    /// The same in transient storage.
    pub const fn transient_size(&self) -> usize {
        self.end().2.transient.next_multiple_of(WORD)
    }

    /// How many immutables they have.
    pub const fn immutables(&self) -> usize {
        self.end().2.immutables
    }

    /// Where the embedded struct with this `id` starts, if this is a contract's outline.
    pub(crate) const fn find(&self, id: &str) -> Option<Place> {
        let mut start = Self::START;
        self.pack(&mut start, id)
    }

    /// How many structs with this `id` it is or embeds.
    pub(crate) const fn count(&self, id: &str) -> usize {
        let (mut fields, mut count) = (self.fields, same_text(self.id, id) as usize);
        while let [field, rest @ ..] = fields {
            if let Extent::Embedded(outline) | Extent::EmbeddedAt(_, outline) = field {
                count += outline.count(id);
            }
            fields = rest;
        }
        count
    }

    const START: Place = Place(Position::new(U256::ZERO), Cursor(0), Aside::START);

    const fn end(&self) -> Place {
        let mut place = Self::START;
        self.pack_fields(&mut place, "");
        place
    }

    /// Moves `place` past this struct, or stops at the one that is `wanted`.
    const fn pack(&self, place: &mut Place, wanted: &str) -> Option<Place> {
        if same_text(self.id, wanted) {
            return Some(*place);
        }
        let Some(base) = self.base else {
            return self.pack_fields(place, wanted);
        };
        let mut own = Place(Position::new(base), Cursor(0), place.2);
        let found = self.pack_fields(&mut own, wanted);
        place.2 = own.2;
        found
    }

    const fn pack_fields(&self, place: &mut Place, wanted: &str) -> Option<Place> {
        let mut fields = self.fields;
        while let [field, rest @ ..] = fields {
            let found = match *field {
                Extent::Plain(size, transient_size, immutables) => {
                    place.1.place(size);
                    place.2.place(transient_size, immutables);
                    None
                }
                Extent::Embedded(outline) => outline.pack(place, wanted),
                Extent::EmbeddedAt(slot, outline) => {
                    let aside = place
                        .2
                        .place(outline.transient_size(), outline.immutables());
                    outline.pack(&mut Place(Position::new(slot), Cursor(0), aside), wanted)
                }
            };
            if found.is_some() {
                return found;
            }
            fields = rest;
        }
        None
    }
}

/// A `#[storage]` struct, as the fields that it adds to whatever embeds it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a `#[storage]` struct, so it cannot be embedded",
    note = "remove `#[embed]`"
)]
pub trait Fields: Storage {
    /// Their room.
    const OUTLINE: Outline;

    /// Packs them, and lists them.
    fn list(cursor: &mut Cursor, members: &mut Vec<Member>);

    /// Packs them after others that start at `position`, and binds them.
    ///
    /// # Safety
    /// As for [`Storage::bind`].
    unsafe fn bind_after(position: Position, cursor: &mut Cursor, aside: &mut Aside) -> Self;
}
