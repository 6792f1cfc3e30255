//! Moves a frame's budget between revm's gas and the machine's fuel.

use eth_riscv_vm::{MAX_FUEL, Machine, prices::FUEL_PER_GAS};
use revm::interpreter::Gas;

/// The most gas that fits in a machine, beside the change.
const MAX_LOAN: u64 = MAX_FUEL / FUEL_PER_GAS - 1;

/// Fuel is bought by the whole gas, and the unused part of a gas is kept for the next run. So a
/// frame pays for its total fuel rounded up once, however many syscalls divide it.
#[derive(Default)]
pub(super) struct Meter {
    /// Fuel that is paid for and not yet used. Always less than one gas.
    change: u64,
    /// Gas that did not fit in the machine.
    reserve: u64,
}

impl Meter {
    /// Gives the machine all of the frame's gas. `gas` is stale until [`Self::settle`].
    #[inline]
    pub(super) fn lend(&mut self, gas: &Gas, machine: &mut Machine) {
        let loan = gas.remaining().min(MAX_LOAN);
        self.reserve = gas.remaining() - loan;
        machine.set_fuel(loan * FUEL_PER_GAS + self.change);
    }

    /// Takes back what the machine has left.
    #[inline]
    pub(super) fn settle(&mut self, gas: &mut Gas, machine: &Machine) {
        gas.set_remaining(self.reserve + machine.fuel() / FUEL_PER_GAS);
        self.change = machine.fuel() % FUEL_PER_GAS;
    }
}
