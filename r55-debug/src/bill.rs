//! Tells apart what a block's fuel went on. The machine gives only the sum.

use eth_riscv_syscalls::memory_map::CODE_PAGE_SIZE;
use eth_riscv_vm::rules::{RATE_UNIT, Rules};
use r55::revm::primitives::map::HashSet;

/// Fuel by what it was for.
#[derive(Default)]
pub(crate) struct Bill {
    /// At the rate of the frame's memory.
    pub(crate) instructions: u64,
    pub(crate) code_page: u64,
    pub(crate) stack_growth: u64,
    /// The warm-up, and the higher rate of a frame that has reached much code.
    pub(crate) surcharge: u64,
}

/// One run of a block.
pub(crate) struct Run {
    pub(crate) start: u64,
    pub(crate) ticks: u64,
    /// The frame's bytes of memory before it, and after.
    pub(crate) memory: (u64, u64),
    pub(crate) fuel: u64,
}

/// What one frame has done so far.
#[derive(Default)]
pub(crate) struct Usage {
    pages: HashSet<u64>,
    /// What its instructions have cost and no bill has yet, in fuel times [`RATE_UNIT`]. Carrying
    /// that over keeps the machine's rounding from looking like a surcharge.
    unbilled: u64,
}

impl Usage {
    /// Adds exactly the fuel of `run` to `bill`.
    pub(crate) fn itemise(&mut self, rules: &Rules, run: &Run, bill: &mut Bill) {
        let (before, after) = run.memory;
        let growth = run
            .fuel
            .min(rules.memory_fuel(after) - rules.memory_fuel(before));
        self.unbilled += run.ticks * rules.memory_rate.at(before >> 10);
        let instructions = (run.fuel - growth).min(self.unbilled / RATE_UNIT);
        self.unbilled -= instructions * RATE_UNIT;
        bill.stack_growth += growth;
        bill.instructions += instructions;

        // A block with no instructions is in a part that has yet to be loaded.
        let rest = run.fuel - growth - instructions;
        match run.ticks > 0 && self.pages.insert(run.start / CODE_PAGE_SIZE) {
            true => bill.code_page += rest,
            false => bill.surcharge += rest,
        }
    }
}
