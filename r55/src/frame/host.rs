//! The interface through which a RISC-V frame uses its EVM, free of revm's generics.

use core::ops::ControlFlow;

use eth_riscv_vm::{Exit, Machine, Part};
use revm::{
    context_interface::cfg::GasParams,
    interpreter::{Gas, InstructionResult, Interpreter},
    primitives::Bytes,
};

use crate::FaultReason;

/// What a RISC-V frame needs of its EVM.
pub(crate) trait Host {
    /// The prices of the current fork.
    fn gas_params(&self) -> &GasParams;

    /// Runs the machine to its next syscall or trap.
    #[inline(always)]
    fn run(&mut self, machine: &mut Machine) -> Exit {
        machine.run()
    }

    /// Charges for, reads and checks the code of a part's account.
    fn load_part(&mut self, part: &Part, gas: &mut Gas) -> Result<Bytes, FaultReason>;

    /// Charges for and runs one instruction, whose operands are on the interpreter's stack.
    fn execute(
        &mut self,
        opcode: u8,
        interpreter: &mut Interpreter,
    ) -> Result<(), InstructionResult>;

    /// Called before a syscall copies its buffer to the interpreter's memory.
    #[inline(always)]
    fn begin_syscall(&mut self, _: &mut Interpreter) {}

    /// Called instead of [`Self::execute`] if the frame cannot pay for the buffer's length. Returns
    /// `Break` if it has ended the frame itself.
    #[inline(always)]
    fn refuse(&mut self, _opcode: u8, _: &mut Interpreter) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}
