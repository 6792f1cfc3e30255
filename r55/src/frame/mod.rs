//! RISC-V call frames. Each borrows the `Interpreter` of a revm frame, but runs no EVM code on it:
//! it uses only its gas meter, operand stack, memory and return-data buffer.

mod host;
mod meter;
mod operands;
mod recent;
mod riscv_frame;
mod signature;
mod syscall;

use alloc::vec::Vec;

use eth_riscv_vm::Machine;
use revm::{
    handler::EthFrame,
    interpreter::{InstructionResult, InterpreterAction},
};

use crate::{Fault, FaultReason, terms::Terms};
pub(crate) use host::Host;
use recent::Recent;
use riscv_frame::RiscvFrame;

/// How many machines are kept for reuse after a transaction. Those of deeper calls are dropped.
const KEPT_MACHINES: usize = 16;

/// The RISC-V frames of a transaction, outermost first, followed by closed ones to reuse.
#[derive(Default)]
pub(crate) struct Frames {
    pub(crate) faults: Vec<Fault>,
    pub(crate) has_failed: bool,
    stack: Vec<RiscvFrame>,
    open: usize,
    recent: Recent,
}

impl Frames {
    /// Forgets the last transaction, which a database error may have ended with frames open.
    #[inline]
    pub(crate) fn begin_transaction(&mut self) {
        self.faults.clear();
        self.has_failed = false;
        self.end_transaction();
    }

    /// Drops the programs that the transaction has held.
    #[inline]
    pub(crate) fn end_transaction(&mut self) {
        self.close(0);
        self.recent.clear();
    }

    /// Starts or resumes the machine of a frame with R55 code, until it ends or needs a child.
    pub(crate) fn run(
        &mut self,
        frame: &mut EthFrame,
        terms: &Terms,
        host: &mut impl Host,
    ) -> InterpreterAction {
        let is_open = self
            .innermost()
            .is_some_and(|open| open.depth == frame.depth);
        let started = if is_open {
            Ok(())
        } else {
            self.start(frame, terms, host)
        };
        let action = match started {
            Err(reason) => self.halt(frame, None, reason),
            Ok(()) => {
                let current = &mut self.stack[self.open - 1];
                match current.run(&mut frame.interpreter, host) {
                    Ok(action) => {
                        let has_ended = action.is_return();
                        // Nothing follows the end of the transaction's own frame.
                        if let Some(stay) = current.stay.filter(|_| frame.depth > 0 || !has_ended) {
                            self.recent
                                .record(stay, current.machine.history(), has_ended);
                        }
                        action
                    }
                    Err(reason) => {
                        let pc = current.machine.pc();
                        self.halt(frame, Some(pc), reason)
                    }
                }
            }
        };
        if let InterpreterAction::Return(result) = &action {
            self.has_failed |= !result.is_ok();
            self.close(frame.depth);
        }
        action
    }

    /// Closes the frames at this depth and deeper.
    #[inline]
    pub(crate) fn close(&mut self, depth: usize) {
        while self.innermost().is_some_and(|open| open.depth >= depth) {
            self.open -= 1;
            self.stack[self.open].machine.release();
        }
        self.stack.truncate(self.open + KEPT_MACHINES);
    }

    /// Records why a frame is about to halt.
    #[cold]
    pub(crate) fn report(&mut self, frame: &EthFrame, pc: Option<u64>, reason: FaultReason) {
        let address = frame.interpreter.input.target_address;
        self.faults.push(Fault {
            address,
            depth: frame.depth,
            pc,
            reason,
        });
    }

    #[inline]
    fn innermost(&self) -> Option<&RiscvFrame> {
        self.stack[..self.open].last()
    }

    fn start(
        &mut self,
        frame: &mut EthFrame,
        terms: &Terms,
        host: &mut impl Host,
    ) -> Result<(), FaultReason> {
        // Suspended callers cannot grow their memory, so this total is fixed while the new frame
        // runs.
        let outer_memory = self.innermost().map_or(0, RiscvFrame::limited_memory);
        if self.open == self.stack.len() {
            let machine = match self.stack.first() {
                Some(outermost) => outermost.machine.sibling(),
                None => Machine::with_engine(terms.config.engine),
            };
            self.stack.push(RiscvFrame::new(machine));
        }
        self.open += 1;
        let current = &mut self.stack[self.open - 1];
        current.start(frame, outer_memory, terms, &mut self.recent, host)
    }

    fn halt(
        &mut self,
        frame: &EthFrame,
        pc: Option<u64>,
        reason: FaultReason,
    ) -> InterpreterAction {
        let result = reason.halt();
        let mut gas = frame.interpreter.gas;
        gas.spend_all();
        // revm reports these two itself: a database error, and init code that is over the limit.
        use InstructionResult::{CreateInitCodeSizeLimit, FatalExternalError};
        if !matches!(result, FatalExternalError | CreateInitCodeSizeLimit) {
            self.report(frame, pc, reason);
        }
        InterpreterAction::new_halt(result, gas)
    }
}
