//! What a frame has left to spend.

use crate::{Trap, prices};

/// Fuel, held so that an engine takes an instruction's listed price whatever the frame's rate.
#[derive(Default)]
pub(crate) struct Fuel {
    /// The fuel divided by the rate.
    pub(crate) for_instructions: u64,
    /// What that division leaves over.
    remainder: u64,
    /// The rate is two to this power.
    shift: u32,
}

impl Fuel {
    #[inline]
    pub(crate) fn get(&self) -> u64 {
        (self.for_instructions << self.shift) + self.remainder
    }

    #[inline]
    pub(crate) fn set(&mut self, fuel: u64) {
        self.for_instructions = fuel >> self.shift;
        self.remainder = fuel - (self.for_instructions << self.shift);
    }

    /// Moves to the rate of a frame with this much memory.
    #[inline]
    pub(crate) fn set_rate_for(&mut self, memory_size: u64) {
        let fuel = self.get();
        self.shift = prices::instruction_rate(memory_size).ilog2();
        self.set(fuel);
    }

    /// Takes a price that the rate does not apply to.
    #[inline]
    pub(crate) fn charge(&mut self, price: u64) -> Result<(), Trap> {
        self.set(self.get().checked_sub(price).ok_or(Trap::OutOfFuel)?);
        Ok(())
    }

    /// Takes `price` times the rate.
    #[inline]
    pub(crate) fn charge_at_rate(&mut self, price: u64) -> Result<(), Trap> {
        self.for_instructions = self
            .for_instructions
            .checked_sub(price)
            .ok_or(Trap::OutOfFuel)?;
        Ok(())
    }
}
