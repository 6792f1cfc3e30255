//! Tells apart what a block's fuel went on. The machine gives only the sum.

use eth_riscv_syscalls::memory_map::CODE_PAGE_SIZE;
use eth_riscv_vm::rules::{RATE_UNIT, Rules};
use r55::revm::primitives::map::HashSet;

/// Fuel by what it was for.
#[derive(Default)]
pub(crate) struct Bill {
    pub(crate) instructions: u64,
    pub(crate) code_page: u64,
    pub(crate) stack_growth: u64,
    pub(crate) warm_up: u64,
}

/// One run of a block.
pub(crate) struct Run {
    pub(crate) start: u64,
    pub(crate) ticks: u64,
    /// The frame's bytes of memory before it, and after.
    pub(crate) memory: (u64, u64),
    pub(crate) fuel: u64,
}

/// What one frame has done, as far as its prices depend on that.
#[derive(Default)]
pub(crate) struct Usage {
    ticks: u64,
    pages: HashSet<u64>,
    surcharge: u64,
}

impl Usage {
    /// Adds exactly the fuel of `run` to `bill`.
    pub(crate) fn itemise(&mut self, rules: &Rules, run: &Run, bill: &mut Bill) {
        let mut left = run.fuel;
        let mut take = |price: u64| {
            let taken = price.min(left);
            left -= taken;
            taken
        };
        let (before, after) = run.memory;
        bill.stack_growth += take(rules.memory_fuel(after) - rules.memory_fuel(before));

        // A block with no instructions is in a part that has yet to be loaded.
        let is_first_on_page = run.ticks > 0 && self.pages.insert(run.start / CODE_PAGE_SIZE);
        let pages = self.pages.len() as u64;
        self.ticks += run.ticks;
        if let Some(warm_up) = &rules.warm_up {
            let surcharge = warm_up.surcharge(self.ticks, pages) / RATE_UNIT;
            bill.warm_up += take(surcharge - std::mem::replace(&mut self.surcharge, surcharge));
        }
        if is_first_on_page {
            let rate = rules
                .memory_rate
                .at(before >> 10)
                .max(rules.code_rate.at(pages));
            bill.instructions += take(run.ticks * rate / RATE_UNIT);
            bill.code_page += left;
        } else {
            bill.instructions += left;
        }
    }
}
