//! Running another build of a contract in place of the deployed one.

use std::sync::Arc;

use eth_riscv_syscalls::memory_map::DATA_START;
use eth_riscv_vm::{CreationCode, Machine, Program, Reg};

/// More than starting any program takes.
const FUEL_TO_START: u64 = 1 << 28;

/// Another build's program. It is one image, whatever its size.
#[derive(Clone)]
pub(crate) struct StandIn {
    program: Arc<Program>,
    immutables_len: usize,
}

impl StandIn {
    /// What a call or a creation would run of this creation code.
    pub(crate) fn new(creation: &[u8], is_creation: bool) -> Option<Self> {
        let creation = CreationCode::parse(creation).ok()?;
        let program = if is_creation {
            Program::constructor(&creation)
        } else {
            Program::new(&creation.image)
        };
        Some(Self {
            program: Arc::new(program.ok()?),
            immutables_len: creation.image.immutables_len as usize,
        })
    }

    /// Takes over a machine that has yet to run, at no cost.
    pub(crate) fn take_over(&self, machine: &mut Machine, memory_limit: u64) {
        let (fuel, arguments) = (machine.fuel(), machine.register(Reg::A0));
        let data = machine.memory_from(DATA_START).iter();
        let immutables = Vec::from_iter(data.take(self.immutables_len).copied());
        machine.set_fuel(FUEL_TO_START);
        // If it fails, running gives the same trap.
        let _ = machine.start_after(
            machine.history().clone(),
            self.program.clone(),
            memory_limit,
        );
        machine.set_fuel(fuel);
        machine.set_register(Reg::A0, arguments);
        if let Some(data) = machine.memory_from(DATA_START).get_mut(..immutables.len()) {
            data.copy_from_slice(&immutables);
        }
    }
}
