//! Values that are read and written whole.

use alloy_primitives::U256;

use super::packing::{erase, pack, unpack};
use super::{Layout, Position, Slot};
use crate::abi::Value;
use crate::buffer::within;
use crate::sys::{sload, sstore};
use crate::word::WORD;

/// A type that a [`Slot`] can hold: any value type, `Bytes`, `SolString`, `String`, or a struct
/// with `#[derive(Storable)]`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be stored in a `Slot`",
    note = "a slot holds an integer of fixed width, `bool`, `Address`, `FixedBytes`, `Bytes`, a \
            string, an enum with `#[derive(Abi)]` or a struct with `#[derive(Storable)]`",
    note = "for a list, use `Vector<Slot<T>>` or `Array<Slot<T>, N>`"
)]
pub trait Storable: Sized {
    #[doc(hidden)]
    const SIZE: usize;

    #[doc(hidden)]
    fn layout() -> Layout;

    #[doc(hidden)]
    fn read(from: &mut Reader, start: usize) -> Self;

    #[doc(hidden)]
    fn write(&self, to: &mut Writer, start: usize);

    #[doc(hidden)]
    fn erase(to: &mut Writer, start: usize);

    #[doc(hidden)]
    #[inline(always)]
    fn load(slot: &Slot<Self>) -> Self {
        Self::read(
            &mut Reader::new(&slot.position.slot),
            start_of::<Self>(&slot.position),
        )
    }

    #[doc(hidden)]
    #[inline(always)]
    fn store(&self, slot: &mut Slot<Self>) {
        Writer::with::<Self>(&slot.position, |to, start| self.write(to, start));
    }
}

/// What fills a slot starts one. Knowing that, the optimiser works out where each field is.
#[inline(always)]
fn start_of<T: Storable>(position: &Position) -> usize {
    if const { T::SIZE >= WORD } {
        0
    } else {
        position.offset
    }
}

/// Keeps the latest slot of one `get`, for the fields that share it. No call can come in between.
#[doc(hidden)]
pub struct Reader<'a> {
    base: &'a U256,
    index: Option<usize>,
    word: U256,
}

impl<'a> Reader<'a> {
    #[inline(always)]
    fn new(base: &'a U256) -> Self {
        Self {
            base,
            index: None,
            word: U256::ZERO,
        }
    }

    #[inline(always)]
    pub(super) fn slot(&self, start: usize) -> U256 {
        if start < WORD {
            *self.base
        } else {
            Position::new(*self.base).advance(start).slot
        }
    }

    #[inline(always)]
    fn word(&mut self, start: usize) -> &U256 {
        if self.index != Some(start / WORD) {
            self.index = Some(start / WORD);
            self.word = sload(&self.slot(start));
        }
        &self.word
    }
}

/// Gathers the fields of one `set` that share a slot, and writes the slot once.
#[doc(hidden)]
pub struct Writer<'a>(pub(super) Reader<'a>);

impl<'a> Writer<'a> {
    #[inline(always)]
    pub(super) fn with<T: Storable>(position: &'a Position, body: impl FnOnce(&mut Self, usize)) {
        let mut writer = Self(Reader::new(&position.slot));
        body(&mut writer, start_of::<T>(position));
        writer.flush();
    }

    #[inline(always)]
    fn flush(&mut self) {
        if let Some(index) = self.0.index.take() {
            sstore(&self.0.slot(index.wrapping_mul(WORD)), self.0.word);
        }
    }

    #[inline(always)]
    fn update(&mut self, start: usize, change: impl FnOnce(&U256, usize) -> U256) {
        if self.0.index != Some(start / WORD) {
            self.flush();
        }
        self.0.word = change(self.0.word(start), start % WORD);
    }
}

#[diagnostic::do_not_recommend]
impl<T: Value> Storable for T {
    const SIZE: usize = T::TYPE.packed_size();

    fn layout() -> Layout {
        Layout::Value(T::TYPE)
    }

    #[inline(always)]
    fn read(from: &mut Reader, start: usize) -> Self {
        if const { Self::SIZE == WORD } {
            within(T::from_number(from.word(start)))
        } else {
            unpack(from.word(start), start % WORD)
        }
    }

    #[inline(always)]
    fn write(&self, to: &mut Writer, start: usize) {
        if const { Self::SIZE == WORD } {
            sstore(&to.0.slot(start), self.to_number());
        } else {
            to.update(start, |stored, offset| pack(self, stored, offset));
        }
    }

    #[inline(always)]
    fn erase(to: &mut Writer, start: usize) {
        if const { Self::SIZE == WORD } {
            sstore(&to.0.slot(start), U256::ZERO);
        } else {
            to.update(start, erase::<T>);
        }
    }

    // A lone value needs no cache, and is the commonest access by far.
    #[inline(always)]
    fn load(slot: &Slot<Self>) -> Self {
        if const { Self::SIZE == WORD } {
            within(T::from_number(&sload(&slot.position.slot)))
        } else {
            load_packed(&slot.position)
        }
    }

    #[inline(always)]
    fn store(&self, slot: &mut Slot<Self>) {
        if const { Self::SIZE == WORD } {
            sstore(&slot.position.slot, self.to_number());
        } else {
            store_packed(&slot.position, self);
        }
    }
}

#[inline(never)]
fn load_packed<T: Value>(position: &Position) -> T {
    unpack(&sload(&position.slot), position.offset)
}

#[inline(never)]
fn store_packed<T: Value>(Position { slot, offset }: &Position, value: &T) {
    sstore(slot, pack(value, &sload(slot), *offset));
}
