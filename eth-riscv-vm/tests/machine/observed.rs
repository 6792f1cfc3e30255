//! Runs a program to its trap, and notes all that it did. The fuzzer uses this file too.

use eth_riscv_syscalls::memory_map::MAX_MEMORY_SIZE;
use eth_riscv_vm::{Engine, Exit, MAX_FUEL, Machine, Program, Reg, Trap, prices};
use std::sync::Arc;

/// All that a host can see of a run.
#[derive(Debug, PartialEq)]
pub(crate) struct Observed {
    /// At each syscall: the pc, the fuel and the registers.
    pub(crate) syscalls: Vec<(u64, u64, [u64; 32])>,
    pub(crate) trap: Trap,
    /// The pc, registers and memory at a trap. Engines may notice a lack of fuel at different places.
    last: Option<(u64, [u64; 32], Vec<u8>)>,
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
    step: fn(&mut Machine) -> Option<Exit>,
    engine: Engine,
    program: &Arc<Program>,
    values: &[u64; 32],
    fuel: u64,
) -> Observed {
    let mut machine = Machine::with_engine(engine);
    restart(&mut machine, program, fuel);
    for (number, &value) in (0..).zip(values) {
        machine.set_register(Reg::new(number).unwrap(), value);
    }
    let mut syscalls = Vec::new();
    let trap = loop {
        match step(&mut machine) {
            Some(Exit::Syscall) => {
                syscalls.push((machine.pc(), machine.fuel(), registers(&machine)))
            }
            Some(Exit::Trap(trap)) => break trap,
            None => {}
        }
    };
    assert!(
        engine != Engine::Compiler
            || program.is_compiled()
            || fuel < prices::instruction_rate(machine.memory_size()) * prices::CODE_PAGE
    );
    let (size, end) = (machine.memory_size(), machine.grow_memory(0).unwrap());
    let memory = machine.buffer(end - size, size).unwrap();
    let last = (
        machine.pc(),
        registers(&machine),
        machine.bytes(memory).to_vec(),
    );
    Observed {
        syscalls,
        trap,
        last: (trap != Trap::OutOfFuel).then_some(last),
    }
}

pub(crate) fn restart(machine: &mut Machine, program: &Arc<Program>, fuel: u64) {
    machine.set_fuel(MAX_FUEL);
    machine.start(Arc::clone(program), MAX_MEMORY_SIZE).unwrap();
    machine.set_fuel(fuel);
}

pub(crate) fn registers(machine: &Machine) -> [u64; 32] {
    std::array::from_fn(|number| machine.register(Reg::new(number as u8).unwrap()))
}
