//! Finds the syscalls at which frames halt. By the time that the host has halted one, its machine is
//! gone, so GDB has to stop before.

use std::collections::BTreeMap;

use eth_riscv_vm::{Exit, Machine};
use gdbstub::common::Signal;
use r55::revm::interpreter::{FrameInput, InstructionResult};
use r55::revm::{Inspector, database::InMemoryDB, handler::FrameResult};
use r55_debug::{Context, Transaction, is_out_of_gas};

/// The signal for each fatal syscall, by the number of the run of any machine that ends in it.
pub(super) type FatalSyscalls = BTreeMap<u64, Signal>;

#[derive(Default)]
struct Rehearsal {
    runs: u64,
    /// For each open frame, its latest run, if that ended in a syscall or for want of a part.
    frames: Vec<Option<u64>>,
    fatal: FatalSyscalls,
}

pub(super) fn fatal_syscalls(
    transaction: &Transaction,
    state: &InMemoryDB,
) -> anyhow::Result<FatalSyscalls> {
    let mut rehearsal = Rehearsal::default();
    transaction.debug(state, &mut rehearsal, |it, machine| it.drive(machine))?;
    Ok(rehearsal.fatal)
}

impl Rehearsal {
    fn drive(&mut self, machine: &mut Machine) -> Exit {
        let exit = machine.run();
        self.runs += 1;
        if let Some(latest) = self.frames.last_mut() {
            *latest = (!matches!(exit, Exit::Trap(_))).then_some(self.runs);
        }
        exit
    }
}

impl Inspector<Context<'_>> for Rehearsal {
    fn frame_start(&mut self, _: &mut Context<'_>, _: &mut FrameInput) -> Option<FrameResult> {
        self.frames.push(None);
        None
    }

    fn frame_end(&mut self, _: &mut Context<'_>, _: &FrameInput, result: &mut FrameResult) {
        use InstructionResult::*;
        let (latest, status) = (self.frames.pop().flatten(), result.instruction_result());
        let signal = match status {
            _ if is_out_of_gas(status) => Signal::SIGXCPU,
            MemoryLimitOOG | OutOfOffset | StackOverflow => Signal::SIGSEGV,
            _ => Signal::SIGSYS,
        };
        self.fatal
            .extend(latest.filter(|_| status.is_halt()).map(|run| (run, signal)));
    }
}
