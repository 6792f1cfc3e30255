//! Running another build of a contract in place of the deployed one.

use std::sync::Arc;

use eth_riscv_vm::{CreationCode, Machine, Program, Reg};

/// More than starting any program takes.
const FUEL_TO_START: u64 = 1 << 28;

/// What a call or a creation would run of this creation code.
pub(crate) fn program(creation: &[u8], is_creation: bool) -> Option<Arc<Program>> {
    let creation = CreationCode::parse(creation).ok()?;
    let program = if is_creation {
        Program::constructor(&creation)
    } else {
        Program::new(&creation.image)
    };
    program.ok().map(Arc::new)
}

/// Gives another program to a machine that has yet to run, at no cost.
pub(crate) fn restart(machine: &mut Machine, program: Arc<Program>, memory_limit: u64) {
    let (fuel, arguments) = (machine.fuel(), machine.register(Reg::A0));
    machine.set_fuel(FUEL_TO_START);
    // If it fails, running gives the same trap.
    let _ = machine.start(program, memory_limit);
    machine.set_fuel(fuel);
    machine.set_register(Reg::A0, arguments);
}
