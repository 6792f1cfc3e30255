//! Side exits: how to rebuild the guest's registers where native code gives up.
//!
//! They are rare, so native code only saves the host's registers and names the exit. The rest is
//! data, which is smaller than code and the same for every host.

use crate::Reg;
use crate::cpu::Cpu;
use std::ops::Range;

/// Where a guest register's value is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    Host(u8),
    Slot(u8),
    /// An index into the constants, counted from the exit's first.
    Constant(u8),
}

struct SideExit {
    pc: u32,
    refund: u32,
    uses_saved_fuel: bool,
    restores: Range<u32>,
    first_constant: u32,
}

#[derive(Default)]
pub(super) struct SideExits {
    exits: Vec<SideExit>,
    /// For the guest registers that are not in their own slots.
    restores: Vec<(u8, Source)>,
    constants: Vec<i64>,
    /// Where the restores and constants of the exit that is being described start.
    open: (usize, usize),
}

impl SideExits {
    pub(super) fn constant(&mut self, constant: i64) -> Source {
        self.constants.push(constant);
        Source::Constant((self.constants.len() - 1 - self.open.1) as u8)
    }

    pub(super) fn restore(&mut self, register: u8, source: Source) {
        self.restores.push((register, source));
    }

    /// Ends the description of an exit, and returns its number.
    pub(super) fn finish(&mut self, pc: u32, refund: u32, uses_saved_fuel: bool) -> u32 {
        let (first_restore, first_constant) = self.open;
        let mut restores = first_restore as u32..self.restores.len() as u32;
        // Most exits are at the starts of blocks, and restore what the one before does.
        if let Some(last) = self.exits.last()
            && self.restores_of(last) == &self.restores[first_restore..]
        {
            restores = last.restores.clone();
            self.restores.truncate(first_restore);
        }
        self.exits.push(SideExit {
            pc,
            refund,
            uses_saved_fuel,
            restores,
            first_constant: first_constant as u32,
        });
        self.open = (self.restores.len(), self.constants.len());
        self.exits.len() as u32 - 1
    }

    fn restores_of(&self, exit: &SideExit) -> &[(u8, Source)] {
        &self.restores[exit.restores.start as usize..exit.restores.end as usize]
    }

    /// Rebuilds the registers. Returns where the interpreter goes on, and the fuel there.
    #[cold]
    pub(super) fn take(&self, number: u32, cpu: &mut Cpu, fuel: i64) -> (u64, i64) {
        let exit = &self.exits[number as usize];
        // A slot may be both a source and another register's own.
        let mut values = [0; 32];
        for (value, &(_, source)) in values.iter_mut().zip(self.restores_of(exit)) {
            *value = match source {
                Source::Host(host) => cpu.native.hosts[usize::from(host)],
                Source::Slot(slot) => cpu.registers[Reg(slot)],
                Source::Constant(index) => {
                    self.constants[exit.first_constant as usize + usize::from(index)] as u64
                }
            };
        }
        for (value, &(register, _)) in values.into_iter().zip(self.restores_of(exit)) {
            cpu.registers[Reg(register)] = value;
        }
        let fuel = if exit.uses_saved_fuel {
            cpu.native.saved_fuel
        } else {
            fuel
        };
        (exit.pc.into(), fuel + i64::from(exit.refund))
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.exits.shrink_to_fit();
        self.restores.shrink_to_fit();
        self.constants.shrink_to_fit();
    }

    pub(super) fn host_bytes(&self) -> usize {
        size_of_val(&*self.exits) + size_of_val(&*self.restores) + size_of_val(&*self.constants)
    }
}
