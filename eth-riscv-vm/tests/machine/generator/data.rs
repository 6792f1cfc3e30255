//! A program's data.
//!
//! | Offset | Holds |
//! |---|---|
//! | 0 | Edge values, for accesses that straddle the stack and the data |
//! | [`A_ZERO`], [`LARGE`], [`SMALL`] | Numbers that the generator knows, and the compiler cannot |
//! | `TABLES` | Jump tables |
//! | `VALUES` | Edge values, among which the pointers point |

use super::Dice;
use super::instruction::Label;
use super::linker::Linked;
use eth_riscv_syscalls::memory_map::{DATA_START, MAX_MEMORY_SIZE, PAGE_SIZE};

pub(super) const A_ZERO: i64 = 56;
/// Eight numbers of 21 bits, and eight of at most 10 that are not zero.
pub(super) const LARGE: i64 = 64;
pub(super) const SMALL: i64 = 128;
const TABLES: usize = 192;
const VALUES: usize = 1024;
const LEN: usize = 3072;

/// How a jump table holds an address.
#[derive(Clone, Copy)]
pub(super) enum Entry {
    Word,
    DoubleWord,
    /// A word, to be added to the table's own address.
    Relative,
}

pub(super) struct Data {
    words: Vec<u64>,
    tables: Vec<(usize, Entry, Vec<Label>)>,
    tables_end: usize,
    pub(super) zeroed_len: u32,
}

impl Data {
    pub(super) fn new(dice: &mut Dice) -> Self {
        let words = (0..LEN as i64).step_by(8).map(|offset| match offset {
            A_ZERO => 0,
            LARGE..SMALL => dice.between(1 << 20, (1 << 21) - 1) as u64,
            SMALL.. if offset < TABLES as i64 => dice.between(1, 1023) as u64,
            _ => dice.edge_value(),
        });
        let words = words.collect();
        // Some start a few pages short of a higher rate, or of the limit.
        let limit = (MAX_MEMORY_SIZE / PAGE_SIZE) as i64;
        let pages = match dice.pick_weighted(&[(900, 0), (90, 512), (8, 1024), (2, limit)]) {
            0 => dice.between(5, 7),
            threshold => threshold - dice.between(0, 3),
        };
        Self {
            words,
            tables: Vec::new(),
            tables_end: TABLES,
            zeroed_len: ((pages as u64 - 1) * PAGE_SIZE) as u32 - LEN as u32,
        }
    }

    /// The address after the last that a program starts with.
    pub(super) fn end(&self) -> u64 {
        DATA_START + LEN as u64 + u64::from(self.zeroed_len)
    }

    /// An address with values for 128 bytes below it and 1 KiB above, and memory for 2.5 KiB above.
    pub(super) fn pointer(dice: &mut Dice) -> u64 {
        let misalignment = if dice.one_in(8) { dice.below(8) } else { 0 };
        DATA_START + (VALUES + 256 + 8 * dice.below(4) + misalignment) as u64
    }

    /// Returns the table's address, if there is room.
    pub(super) fn add_table(&mut self, entry: Entry, targets: &[Label]) -> Option<u64> {
        let start = self.tables_end;
        (start + 8 * targets.len() <= VALUES).then(|| {
            self.tables_end += 8 * targets.len();
            self.tables.push((start, entry, targets.into()));
            DATA_START + start as u64
        })
    }

    pub(super) fn bytes(&self, linked: &Linked) -> Vec<u8> {
        let mut bytes = Vec::from_iter(self.words.iter().flat_map(|word| word.to_le_bytes()));
        for (start, entry, targets) in &self.tables {
            let (len, origin) = match entry {
                Entry::Word => (4, 0),
                Entry::DoubleWord => (8, 0),
                Entry::Relative => (4, DATA_START + *start as u64),
            };
            for (place, &target) in bytes[*start..].chunks_mut(len).zip(targets) {
                let value = linked.address_of(target).wrapping_sub(origin);
                place.copy_from_slice(&value.to_le_bytes()[..len]);
            }
        }
        bytes
    }
}
