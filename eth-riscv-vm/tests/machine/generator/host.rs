//! What the host does at a generated program's syscalls.

use super::Dice;
use super::builder::Builder;
use super::data::Data;
use super::linker::Linked;
use super::registers::{Register, Registers};
use eth_riscv_syscalls::memory_map::DATA_START;
use eth_riscv_vm::{Machine, Reg, Trap};

/// After so many, the host takes the fuel away. Each is recorded, which is slow.
const MOST_SYSCALLS: usize = 500;

pub(super) struct Host {
    /// `None` for a host that changes nothing.
    seed: Option<u64>,
    globals: Registers,
    /// For the `ecall` at each address, the registers that the program can do without.
    free: Vec<(u64, Registers)>,
}

impl Host {
    pub(super) fn new(builder: &mut Builder, linked: &Linked, meddles: bool) -> Self {
        let syscalls = builder.syscalls.iter();
        Self {
            seed: meddles.then(|| builder.dice.roll()),
            globals: builder.globals,
            free: (syscalls.map(|&(label, free)| (linked.address_of(label), free))).collect(),
        }
    }

    /// Serves one run, and every run alike.
    pub(super) fn server(&self) -> impl FnMut(&mut Machine) -> Result<(), Trap> {
        let (mut dice, mut served) = (self.seed.map(|seed| Dice::new(seed, &[])), 0);
        move |machine| {
            served += 1;
            if served == MOST_SYSCALLS {
                machine.set_fuel(0);
            }
            dice.as_mut()
                .map_or(Ok(()), |dice| self.meddle(machine, dice))
        }
    }

    fn meddle(&self, machine: &mut Machine, dice: &mut Dice) -> Result<(), Trap> {
        let global = self.globals.pick(dice);
        match dice.below(64) {
            0..20 => {
                let free = self.free.iter().find(|(pc, _)| *pc == machine.pc());
                for register in free
                    .map_or_else(Registers::default, |it| it.1.subset(4, dice))
                    .iter()
                {
                    set(machine, register, dice.edge_value());
                }
            }
            20..36 => {
                let buffer = machine.buffer(Data::pointer(dice), 32)?;
                for word in machine.bytes_mut(buffer).chunks_mut(8) {
                    word.copy_from_slice(&dice.edge_value().to_le_bytes());
                }
            }
            36..44 => set(machine, global, Data::pointer(dice)),
            // The memory may move on the host, and the rate may rise.
            44..48 => _ = machine.grow_memory(dice.pick(&[1, 1, 3000, 40_000]))?,
            48 => {
                let start = machine.grow_memory(4096)?;
                set(machine, global, start + 512);
            }
            49..52 => move_stack(machine, dice)?,
            52 if dice.one_in(2) => {
                let end = machine.grow_memory(0)?;
                let register = dice.pick(&[global, global, Register(1), Register(2)]);
                set(
                    machine,
                    register,
                    dice.pick(&[0, end - 16, end, 1 << 32 | DATA_START]),
                );
            }
            53..56 => machine.charge(dice.below(100) as u64)?,
            _ => {}
        }
        Ok(())
    }
}

fn set(machine: &mut Machine, register: Register, value: u64) {
    machine.set_register(Reg::new(register.0).expect("it is below 32"), value);
}

/// Copies the frames further down, and points `sp` at the copy.
fn move_stack(machine: &mut Machine, dice: &mut Dice) -> Result<(), Trap> {
    let sp = machine.register(Reg::SP);
    let len = DATA_START.wrapping_sub(sp);
    if len < 20_000 {
        let lower = sp - len - dice.pick(&[16, 1024, 16_384]);
        let (from, to) = (machine.buffer(sp, len)?, machine.buffer(lower, len)?);
        let frames = machine.bytes(from).to_vec();
        machine.bytes_mut(to).copy_from_slice(&frames);
        machine.set_register(Reg::SP, lower);
    }
    Ok(())
}
