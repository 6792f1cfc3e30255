//! Runs a frame of EVM code, with R55's rules around the few instructions that need them.
//!
//! An instruction is a plain function that sees only revm's context, so it cannot wrap another.
//! EVM code therefore runs on a copy of the chain's table in which those instructions only pause
//! revm's loop. The adapter then runs the chain's own, and the loop goes on.

use alloc::boxed::Box;

use revm::{
    Inspector,
    context::{ContextTr, JournalTr},
    inspector::{JournalExt, handler::inspect_instructions},
    interpreter::{
        Instruction, InstructionResult, Interpreter, InterpreterAction,
        instructions::{GasTable, InstructionTable},
        interpreter::EthInterpreter,
        interpreter_types::{Jumps, LoopControl},
    },
    primitives::{Address, Log, U256},
};

use super::tables::{AMENDED, Tables};
use super::{R55Context, loads::Loads, steps::report_logs};
use crate::terms::Terms;

type Table<CTX> = InstructionTable<EthInterpreter, CTX>;

/// The copy of the chain's table.
pub(super) struct PausingTable<CTX> {
    table: Box<Table<CTX>>,
    /// A chain may change its instructions between transactions, so each one takes a new copy.
    pub(super) is_stale: bool,
}

impl<CTX: R55Context> PausingTable<CTX> {
    pub(super) fn new() -> Self {
        Self {
            table: Box::new([Instruction::unknown(); 256]),
            is_stale: true,
        }
    }

    #[inline]
    fn of(&mut self, chains: &Table<CTX>) -> &Table<CTX> {
        if self.is_stale {
            (*self.table, self.is_stale) = (*chains, false);
            for opcode in AMENDED {
                self.table[usize::from(opcode)] =
                    Instruction::new(|_| Err(InstructionResult::Suspend));
            }
        }
        &self.table
    }

    /// Runs until the frame ends or needs a child.
    #[inline]
    pub(super) fn run(
        &mut self,
        mut tables: Tables<'_, CTX>,
        interpreter: &mut Interpreter,
    ) -> InterpreterAction {
        let table = self.of(tables.instructions);
        loop {
            let action = interpreter.run_plain(table, tables.gas, tables.context);
            let Some(opcode) = paused_opcode(&action, interpreter) else {
                return action;
            };
            tables.finish_paused(opcode, interpreter);
            if interpreter.bytecode.is_end() {
                return interpreter.take_next_action();
            }
        }
    }

    /// The same under an inspector, which sees no pause.
    pub(super) fn inspect(
        &mut self,
        tables: Tables<'_, CTX>,
        interpreter: &mut Interpreter,
        inspector: &mut impl Inspector<CTX>,
    ) -> InterpreterAction
    where
        CTX: ContextTr<Journal: JournalExt>,
    {
        let table = self.of(tables.instructions);
        let finisher = Finisher {
            inspector,
            instructions: tables.instructions,
            gas: tables.gas,
            terms: tables.terms,
            loads: tables.loads,
        };
        inspect_instructions(tables.context, interpreter, finisher, table, tables.gas)
    }
}

/// revm reports a pause as a frame's end, with a result that no frame ends with.
#[inline]
fn paused_opcode(action: &InterpreterAction, interpreter: &Interpreter) -> Option<u8> {
    if action.instruction_result() != Some(InstructionResult::Suspend) {
        return None;
    }
    let code = &interpreter.bytecode;
    let opcode = *code.bytes_slice().get(code.pc().checked_sub(1)?)?;
    AMENDED.contains(&opcode).then_some(opcode)
}

impl<CTX: R55Context> Tables<'_, CTX> {
    fn finish_paused(&mut self, opcode: u8, interpreter: &mut Interpreter) {
        if let Err(end) = self.execute_paid(opcode, interpreter)
            && interpreter.bytecode.action().is_none()
        {
            interpreter.halt(end);
        }
    }
}

/// Finishes a paused instruction before the inspector sees the end of its step.
struct Finisher<'a, CTX, I> {
    inspector: &'a mut I,
    instructions: &'a Table<CTX>,
    gas: &'a GasTable,
    terms: &'a Terms,
    loads: &'a mut Loads,
}

impl<CTX: R55Context, I: Inspector<CTX>> Inspector<CTX> for Finisher<'_, CTX, I> {
    fn step(&mut self, interpreter: &mut Interpreter, context: &mut CTX) {
        self.inspector.step(interpreter, context);
    }

    fn step_end(&mut self, interpreter: &mut Interpreter, context: &mut CTX) {
        let action = interpreter.bytecode.action.as_ref();
        if let Some(opcode) = action.and_then(|action| paused_opcode(action, interpreter)) {
            interpreter.take_next_action();
            let old_logs = context.journal().logs().len();
            let mut tables = Tables {
                context,
                instructions: self.instructions,
                gas: self.gas,
                terms: self.terms,
                loads: self.loads,
            };
            tables.finish_paused(opcode, interpreter);
            report_logs(self.inspector, interpreter, context, old_logs);
        }
        self.inspector.step_end(interpreter, context);
    }

    fn log_full(&mut self, interpreter: &mut Interpreter, context: &mut CTX, log: Log) {
        self.inspector.log_full(interpreter, context, log);
    }

    fn selfdestruct(&mut self, contract: Address, target: Address, value: U256) {
        self.inspector.selfdestruct(contract, target, value);
    }
}
