//! A frame's remaining fuel, and the conversion of ticks to fuel. Ticks are the listed prices of
//! instructions, which the engines count.
//!
//! The fuel charged depends only on the frame's totals, not on how they were split into payments.
//! So an engine may pay for one basic block or for many at once, as long as it settles before the
//! rate can change.

use crate::Trap;
use crate::rules::{PageContents, RATE_UNIT, Rules};

/// The most ticks that an engine gets at once, so that no product of them overflows.
const MOST_TICKS: u64 = 1 << 40;

#[derive(Default)]
pub(crate) struct Fuel {
    /// A copy, so that threads which run one program share no count of references for it.
    pub(crate) rules: Rules,
    left: u64,
    /// What the latest rounding up has paid ahead, in fuel times [`RATE_UNIT`].
    change: u64,
    memory_rate: u64,
    code_rate: u64,
    /// How many ticks the frame has run.
    ticks: u64,
    /// Two sums over the pages of code that it has reached.
    spread: u64,
    added_to_fund: u64,
    /// The number of ticks at which the warm-up for those pages ends.
    warm_up_end: u64,
    /// The surcharge so far, and how much more of it will be waived, in fuel times [`RATE_UNIT`].
    surcharge_paid: u64,
    rebate: u64,
}

impl Fuel {
    /// Keeps the fuel that is left, for a frame that has done nothing yet.
    #[inline]
    pub(crate) fn restart(&mut self, rules: &Rules) {
        if self.rules.id != rules.id {
            self.rules.clone_from(rules);
        }
        self.memory_rate = rules.memory_rate.at(0);
        self.code_rate = rules.code_rate.at(0);
        (self.change, self.ticks, self.spread) = (0, 0, 0);
        (self.added_to_fund, self.warm_up_end) = (0, 0);
        (self.surcharge_paid, self.rebate) = (0, 0);
    }

    #[inline]
    pub(crate) fn get(&self) -> u64 {
        self.left
    }

    #[inline]
    pub(crate) fn set(&mut self, fuel: u64) {
        self.left = fuel;
    }

    /// Takes a price that is in fuel.
    #[inline]
    pub(crate) fn charge(&mut self, price: u64) -> Result<(), Trap> {
        self.left = self.left.checked_sub(price).ok_or(Trap::OutOfFuel)?;
        Ok(())
    }

    /// A number of ticks that the frame can surely pay for, unless it reaches more pages. It may
    /// be able to pay for many more, which [`Self::spend`] decides.
    #[inline]
    pub(crate) fn budget(&self) -> u64 {
        let surcharge = match &self.rules.warm_up {
            Some(warm_up) if self.ticks < self.warm_up_end => warm_up.funding_rate,
            _ => 0,
        };
        // A shift in place of a division.
        let shift = (self.rate() + surcharge).next_power_of_two().ilog2();
        ((self.left.min(MOST_TICKS) * RATE_UNIT) >> shift).min(MOST_TICKS)
    }

    /// Pays for instructions.
    #[inline]
    pub(crate) fn spend(&mut self, ticks: u64) -> Result<(), Trap> {
        self.ticks = self.ticks.saturating_add(ticks);
        self.pay(ticks * self.rate())
    }

    /// Notes an access to storage that has cost this much gas.
    #[inline]
    pub(crate) fn credit_storage(&mut self, gas: u64) {
        if let Some(warm_up) = &self.rules.warm_up {
            let fuel = gas.min(warm_up.most_storage_gas) * warm_up.rebate_per_storage_gas;
            self.rebate = self.rebate.saturating_add(fuel * RATE_UNIT);
        }
    }

    /// Pays for a page of code before it is decoded. `price` is the part of that which is in fuel.
    #[inline]
    pub(crate) fn buy_page(&mut self, price: u64) -> Result<(), Trap> {
        self.pay(price * RATE_UNIT + self.rules.code_page_ticks * self.rate())
    }

    /// Pays for what that page holds, and moves to the rate that it brings.
    #[inline]
    pub(crate) fn reach_page(&mut self, page: &PageContents) -> Result<(), Trap> {
        self.spread += page.spread();
        self.code_rate = self.rules.code_rate.at(self.spread);
        if let Some(warm_up) = &self.rules.warm_up {
            self.added_to_fund += warm_up.fund_for(page);
            self.warm_up_end = warm_up.end(self.added_to_fund);
        }
        self.pay(0)
    }

    /// Pays for memory to grow, and moves to the rate of the new size.
    #[inline]
    pub(crate) fn grow_memory(&mut self, old_size: u64, new_size: u64) -> Result<(), Trap> {
        self.charge(self.rules.memory_fuel(new_size) - self.rules.memory_fuel(old_size))?;
        self.memory_rate = self.rules.memory_rate.at(new_size >> 10);
        Ok(())
    }

    /// How many more ticks are priced for the interpreter. At zero the frame has paid for native
    /// code on all its pages, and its prices are too low for the interpreter.
    #[inline]
    pub(crate) fn ticks_to_native(&self) -> u64 {
        match self.rules.warm_up {
            Some(_) => self.warm_up_end.saturating_sub(self.ticks),
            None => u64::MAX,
        }
    }

    #[inline]
    fn rate(&self) -> u64 {
        self.memory_rate.max(self.code_rate)
    }

    /// Takes an amount of fuel times [`RATE_UNIT`], and the surcharge that is due.
    #[inline]
    fn pay(&mut self, mut amount: u64) -> Result<(), Trap> {
        if let Some(warm_up) = &self.rules.warm_up {
            let surcharge = warm_up.surcharge(self.ticks, self.added_to_fund);
            let due = surcharge - core::mem::replace(&mut self.surcharge_paid, surcharge);
            let waived = due.min(self.rebate);
            self.rebate -= waived;
            amount += due - waived;
        }
        let whole = amount.saturating_sub(self.change).div_ceil(RATE_UNIT);
        self.change = self.change + whole * RATE_UNIT - amount;
        self.charge(whole)
    }
}
