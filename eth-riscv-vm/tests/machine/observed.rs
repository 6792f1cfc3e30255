//! Runs a program to its trap, and notes all that it did. The fuzzer uses this file too.

use eth_riscv_syscalls::memory_map::{DATA_START, MAX_MEMORY_SIZE};
use eth_riscv_vm::{Engine, Exit, MAX_FUEL, Machine, Program, Reg, Trap, rules::RATE_UNIT};
use std::sync::Arc;

/// A way to run a machine on. `None` means that there is more to run.
pub(crate) type Step = fn(&mut Machine) -> Option<Exit>;

/// All that a host can see of a run.
#[derive(Debug, PartialEq)]
pub(crate) struct Observed {
    pub(crate) syscalls: Vec<AtSyscall>,
    pub(crate) trap: Trap,
    /// The pc, registers and memory at a trap. Engines may notice a lack of fuel at different places.
    last: Option<(u64, [u64; 32], Vec<u8>)>,
}

#[derive(Debug, PartialEq)]
pub(crate) struct AtSyscall {
    pub(crate) pc: u64,
    pub(crate) fuel: u64,
    pub(crate) registers: [u64; 32],
    pub(crate) memory_size: u64,
    /// Of the top of the stack and the start of the data.
    checksum: u64,
}

impl Observed {
    /// Where this run first departs from `expected`. The whole of a run is too long to read.
    pub(crate) fn difference(&self, expected: &Self) -> Option<String> {
        if self == expected {
            return None;
        }
        let mut pairs = self.syscalls.iter().zip(&expected.syscalls).enumerate();
        if let Some((index, (ours, theirs))) = pairs.find(|(_, (ours, theirs))| ours != theirs) {
            let registers = differences(&ours.registers, &theirs.registers);
            return Some(format!(
                "at syscall {index}, in registers {registers:?}:\n   found {ours:x?}\nexpected {theirs:x?}"
            ));
        }
        let [ours, theirs] = [self, expected].map(|run| {
            let last = run.last.as_ref();
            let last = last.map(|(pc, registers, memory)| (pc, registers, memory.len()));
            format!(
                "{:x?} after {} syscalls, {last:x?}",
                run.trap,
                run.syscalls.len()
            )
        });
        let both = self.last.as_ref().zip(expected.last.as_ref());
        let places = both.map(|(a, b)| (differences(&a.1, &b.1), differences(&a.2, &b.2)));
        Some(format!(
            "at the end, in registers and bytes {places:?}:\n   found {ours}\nexpected {theirs}"
        ))
    }
}

/// The first indices at which they differ.
fn differences<T: PartialEq>(ours: &[T], theirs: &[T]) -> Vec<usize> {
    let indices = 0..ours.len().min(theirs.len());
    indices
        .filter(|&it| ours[it] != theirs[it])
        .take(32)
        .collect()
}

pub(crate) fn observe(
    engine: Engine,
    program: &Arc<Program>,
    values: &[u64; 32],
    fuel: u64,
) -> Observed {
    observe_by(|machine| Some(machine.run()), engine, program, values, fuel)
}

pub(crate) fn observe_by(
    step: Step,
    engine: Engine,
    program: &Arc<Program>,
    values: &[u64; 32],
    fuel: u64,
) -> Observed {
    observe_with_host(step, |_| Ok(()), engine, program, values, fuel)
}

pub(crate) fn observe_with_host(
    step: Step,
    mut serve: impl FnMut(&mut Machine) -> Result<(), Trap>,
    engine: Engine,
    program: &Arc<Program>,
    values: &[u64; 32],
    fuel: u64,
) -> Observed {
    let mut machine = started(engine, program, values, fuel);
    let mut syscalls = Vec::new();
    let trap = loop {
        match step(&mut machine) {
            Some(Exit::Syscall) => {
                syscalls.push(AtSyscall {
                    pc: machine.pc(),
                    fuel: machine.fuel(),
                    registers: registers(&machine),
                    memory_size: machine.memory_size(),
                    checksum: checksum(&mut machine),
                });
                if let Err(trap) = serve(&mut machine) {
                    break trap;
                }
            }
            Some(Exit::Trap(trap)) => break trap,
            Some(Exit::NeedsPart) => serve(&mut machine).expect("code takes no memory"),
            None => {}
        }
    };
    let (rules, kib) = (program.rules(), machine.memory_size() >> 10);
    let rate = rules.memory_rate.at(kib).max(rules.code_rate.at(0));
    let first_page = rules.new_code_page + (rules.code_page_ticks * rate).div_ceil(RATE_UNIT);
    let has_started = fuel >= first_page;
    assert!(engine != Engine::Compiler || program.is_compiled() || !has_started);
    assert!(engine != Engine::Baseline || program.baseline_pages() > 0 || !has_started);
    let last = (trap != Trap::OutOfFuel).then(|| {
        let (size, end) = (machine.memory_size(), machine.grow_memory(0).unwrap());
        let memory = machine.buffer(end - size, size).unwrap();
        let memory = machine.bytes(memory).to_vec();
        (machine.pc(), registers(&machine), memory)
    });
    Observed {
        syscalls,
        trap,
        last,
    }
}

/// Fletcher's. A store that comes too late for a syscall may still be in time for the trap.
fn checksum(machine: &mut Machine) -> u64 {
    let words = machine.memory_from(DATA_START - 1024).as_chunks().0;
    let (mut sum, mut sum_of_sums) = (0u64, 0u64);
    for word in &words[..words.len().min(320)] {
        sum = sum.wrapping_add(u64::from_le_bytes(*word));
        sum_of_sums = sum_of_sums.wrapping_add(sum);
    }
    sum.rotate_left(32) ^ sum_of_sums
}

/// A machine that is about to run `program`, with these values in its registers.
pub(crate) fn started(
    engine: Engine,
    program: &Arc<Program>,
    values: &[u64; 32],
    fuel: u64,
) -> Machine {
    let mut machine = Machine::with_engine(engine);
    restart(&mut machine, program, fuel);
    for (number, &value) in (0..).zip(values) {
        machine.set_register(Reg::new(number).unwrap(), value);
    }
    machine
}

pub(crate) fn restart(machine: &mut Machine, program: &Arc<Program>, fuel: u64) {
    machine.set_fuel(MAX_FUEL);
    machine.start(Arc::clone(program), MAX_MEMORY_SIZE).unwrap();
    machine.set_fuel(fuel);
}

pub(crate) fn registers(machine: &Machine) -> [u64; 32] {
    std::array::from_fn(|number| machine.register(Reg::new(number as u8).unwrap()))
}
