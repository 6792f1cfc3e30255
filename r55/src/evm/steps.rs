//! Shows an inspector each syscall as the EVM instruction that carries it out.

use core::{mem::swap, ops::ControlFlow};

use eth_riscv_vm::{Exit, Machine, Part};
use revm::{
    Inspector,
    bytecode::Bytecode,
    context_interface::{JournalTr, cfg::GasParams},
    interpreter::{
        Gas, InstructionResult, Interpreter,
        interpreter::ExtBytecode,
        interpreter_types::{Jumps, LoopControl},
    },
    primitives::Bytes,
};

use super::{R55Context, Tables};
use crate::{FaultReason, frame::Host};

/// Runs an inspected frame's machine to its next syscall or trap.
pub(super) type Driver<I> = fn(&mut I, &mut Machine) -> Exit;

pub(super) struct Inspected<'a, CTX, I> {
    pub(super) tables: Tables<'a, CTX>,
    pub(super) inspector: &'a mut I,
    pub(super) driver: Driver<I>,
}

impl<CTX: R55Context, I: Inspector<CTX>> Host for Inspected<'_, CTX, I> {
    fn gas_params(&self) -> &GasParams {
        self.tables.gas_params()
    }

    fn run(&mut self, machine: &mut Machine) -> Exit {
        (self.driver)(self.inspector, machine)
    }

    fn load_part(&mut self, part: &Part, gas: &mut Gas) -> Result<Bytes, FaultReason> {
        self.tables.read_part(part, gas)
    }

    fn execute(
        &mut self,
        opcode: u8,
        interpreter: &mut Interpreter,
    ) -> Result<(), InstructionResult> {
        self.step(opcode, interpreter, Tables::execute)
    }

    /// Drops what earlier syscalls left, which nobody else would look at.
    fn begin_syscall(&mut self, interpreter: &mut Interpreter) {
        interpreter.memory.resize(0);
        interpreter.gas.memory_mut().words_num = 0;
    }

    fn refuse(&mut self, opcode: u8, interpreter: &mut Interpreter) -> ControlFlow<()> {
        match self.step(opcode, interpreter, |_, _, _| {
            Err(InstructionResult::OutOfGas)
        }) {
            Err(InstructionResult::OutOfGas) => ControlFlow::Continue(()),
            _ => ControlFlow::Break(()),
        }
    }
}

impl<'a, CTX: R55Context, I: Inspector<CTX>> Inspected<'a, CTX, I> {
    /// Inspectors read the opcode from the frame's code, so for their calls it is that one opcode.
    fn step(
        &mut self,
        opcode: u8,
        interpreter: &mut Interpreter,
        execute: impl FnOnce(
            &mut Tables<'a, CTX>,
            u8,
            &mut Interpreter,
        ) -> Result<(), InstructionResult>,
    ) -> Result<(), InstructionResult> {
        let mut other_code = ExtBytecode::new(Bytecode::new_legacy([opcode].into()));
        swap(&mut interpreter.bytecode, &mut other_code);
        self.inspector.step(interpreter, self.tables.context);
        let mut result = Ok(());
        if interpreter.bytecode.is_not_end() {
            let old_logs = self.tables.context.journal().logs().len();
            exchange_code(interpreter, &mut other_code);
            result = execute(&mut self.tables, opcode, interpreter);
            exchange_code(interpreter, &mut other_code);
            interpreter.bytecode.relative_jump(1);
            self.end_step(interpreter, result, old_logs);
        }
        exchange_code(interpreter, &mut other_code);
        match result {
            // The inspector has ended the frame.
            Ok(()) if interpreter.bytecode.is_end() => Err(InstructionResult::Return),
            result => result,
        }
    }

    fn end_step(
        &mut self,
        interpreter: &mut Interpreter,
        result: Result<(), InstructionResult>,
        old_logs: usize,
    ) {
        let context = &mut *self.tables.context;
        let halt = result.err().filter(|_| interpreter.bytecode.is_not_end());
        if let Some(halt) = halt {
            interpreter.halt(halt);
        }
        report_logs(self.inspector, interpreter, context, old_logs);
        self.inspector.step_end(interpreter, context);
        // That halt was for the inspector to see. The frame makes its own.
        if halt.is_some() && interpreter.bytecode.action().is_some() {
            interpreter.take_next_action();
        }
    }
}

/// Shows the inspector the logs that an instruction has added to so many.
pub(super) fn report_logs<CTX: R55Context>(
    inspector: &mut impl Inspector<CTX>,
    interpreter: &mut Interpreter,
    context: &mut CTX,
    old_logs: usize,
) {
    let logs = context.journal().logs()[old_logs..].to_vec();
    for log in logs {
        inspector.log_full(interpreter, context, log);
    }
}

/// revm keeps a frame's next action with its code, so that stays behind.
fn exchange_code(interpreter: &mut Interpreter, other: &mut ExtBytecode) {
    let action = interpreter.bytecode.action().take();
    interpreter.bytecode.reset_action();
    swap(&mut interpreter.bytecode, other);
    if let Some(action) = action {
        interpreter.bytecode.set_action(action);
    }
}
