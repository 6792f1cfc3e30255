//! Runs one of the chain's instructions, for code of either kind, with R55's rules around it.

use eth_riscv_vm::Part;
use revm::{
    bytecode::opcode::{CREATE, CREATE2, EXTCODECOPY, EXTCODESIZE},
    context_interface::cfg::GasParams,
    interpreter::{
        Gas, InstructionContext, InstructionResult, Interpreter,
        instructions::{GasTable, InstructionTable},
        interpreter::EthInterpreter,
    },
    primitives::Bytes,
};

use super::{R55Context, loads::Loads};
use crate::{FaultReason, frame::Host, terms::Terms};

/// The opcodes that R55 adds a rule to, in [`Tables::execute_paid`].
pub(super) const AMENDED: [u8; 4] = [CREATE, CREATE2, EXTCODESIZE, EXTCODECOPY];

/// The chain's instruction and gas tables, with what they act on.
pub(super) struct Tables<'a, CTX> {
    pub(super) context: &'a mut CTX,
    pub(super) instructions: &'a InstructionTable<EthInterpreter, CTX>,
    pub(super) gas: &'a GasTable,
    pub(super) terms: &'a Terms,
    pub(super) loads: &'a mut Loads,
}

impl<CTX: R55Context> Tables<'_, CTX> {
    /// Runs an instruction whose fixed gas has been charged.
    #[inline(always)]
    pub(super) fn execute_paid(
        &mut self,
        opcode: u8,
        interpreter: &mut Interpreter,
    ) -> Result<(), InstructionResult> {
        match opcode {
            CREATE | CREATE2 => self.create(opcode, interpreter),
            EXTCODESIZE | EXTCODECOPY => self.read_code(opcode, interpreter),
            _ => self.execute_unamended(opcode, interpreter),
        }
    }

    #[inline(always)]
    pub(super) fn execute_unamended(
        &mut self,
        opcode: u8,
        interpreter: &mut Interpreter,
    ) -> Result<(), InstructionResult> {
        self.instructions[usize::from(opcode)].execute(InstructionContext {
            interpreter,
            host: self.context,
        })
    }
}

impl<CTX: R55Context> Host for Tables<'_, CTX> {
    fn gas_params(&self) -> &GasParams {
        self.context.gas_params()
    }

    fn load_part(&mut self, part: &Part, gas: &mut Gas) -> Result<Bytes, FaultReason> {
        self.read_part(part, gas)
    }

    #[inline(always)]
    fn execute(
        &mut self,
        opcode: u8,
        interpreter: &mut Interpreter,
    ) -> Result<(), InstructionResult> {
        // revm charges the fixed part of a price outside the instruction.
        let fixed = self.gas[usize::from(opcode)];
        if !interpreter.gas.record_regular_cost(fixed.into()) {
            return Err(InstructionResult::OutOfGas);
        }
        self.execute_paid(opcode, interpreter)
    }
}
