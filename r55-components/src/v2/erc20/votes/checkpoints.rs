//! Checkpoints, which record a value over time.

use eth_riscv_runtime::num::{U48, U208};
use eth_riscv_runtime::prelude::v2::*;

/// A checkpoint is earlier than the last: the clock ran backwards.
#[derive(Debug, Error)]
pub struct CheckpointUnorderedInsertion;

/// A value, from some time on. Its fields are named as in OpenZeppelin's ABI.
#[derive(Abi, Storable, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Checkpoint208 {
    /// The time.
    pub _key: U48,
    /// The value.
    pub _value: U208,
}

/// Checkpoints in the order of their times, one to a slot. Before the first, the value is zero.
#[storage]
pub struct Trace208 {
    checkpoints: Vector<Slot<Checkpoint208>>,
}

impl Trace208 {
    /// How many checkpoints there are.
    pub fn count(&self) -> usize {
        self.checkpoints.len()
    }

    /// The checkpoint at `index`. Past the end, it reverts with `Panic(0x32)`.
    #[inline(never)]
    pub fn checkpoint(&self, index: usize) -> Checkpoint208 {
        self.checkpoints.get(index)
    }

    /// The value now.
    pub fn latest(&self) -> U208 {
        self.last_of(self.count())._value
    }

    /// The value at the end of the time `key`.
    pub fn value_at(&self, key: U48) -> U208 {
        let (mut low, mut high) = (0, self.count());
        // Most questions are about the recent past, so the first probe is about √n from the end.
        let mut distance = 1;
        while distance * distance * 4 <= high {
            distance *= 2;
        }
        let (mut probe, mut value) = (high.saturating_sub(distance), U208::ZERO);
        while low < high {
            let checkpoint = self.checkpoint(probe);
            if checkpoint._key <= key {
                (low, value) = (probe + 1, checkpoint._value);
            } else {
                high = probe;
            }
            probe = low.midpoint(high);
        }
        value
    }

    /// Records `change(latest value)` as the value from `key` on, and returns the old and new
    /// values.
    ///
    /// If `key` equals the last checkpoint's, it replaces that one. If it is earlier, it reverts
    /// with `CheckpointUnorderedInsertion`.
    #[inline(always)]
    pub fn update(&mut self, key: U48, change: impl FnOnce(U208) -> U208) -> Result<(U208, U208)> {
        let count = self.count();
        let last = self.last_of(count);
        let value = change(last._value);
        require(last._key <= key, CheckpointUnorderedInsertion)?;
        let mut slot = match count.checked_sub(1) {
            Some(index) if last._key == key => self.checkpoints.entry_mut(index),
            _ => self.checkpoints.grow(),
        };
        slot.set(Checkpoint208 {
            _key: key,
            _value: value,
        });
        Ok((last._value, value))
    }

    /// The last of the first `count`, or zeros.
    fn last_of(&self, count: usize) -> Checkpoint208 {
        let last = count.checked_sub(1).map(|index| self.checkpoint(index));
        last.unwrap_or_default()
    }
}
