//! Runs a frame on the baseline JIT: compiles pages as they are reached, and handles the few cases
//! that their code does not.
//!
//! By now the frame pays the prices of native code, which would not cover interpreting. So nothing
//! that a contract can repeat falls back to the interpreter.

use super::{Execution, Interruption, Progress, Slice};
use crate::Trap;
use crate::code::page_number;
use crate::compiler::BaselineExit;
use crate::instruction::Opcode;
use crate::interpreter::{self, Op, Stop};

impl Execution<'_> {
    /// Compiles the pages that the frame has reached. False if this host cannot.
    #[inline]
    pub(super) fn compile_fresh_pages(&mut self) -> bool {
        let (program, pages) = (self.program, &mut self.reached.fresh_pages);
        if pages.is_empty() {
            return true;
        }
        let Some(has_grown) = program.baseline.compile(program, pages) else {
            return false;
        };
        if has_grown {
            program.report_growth();
        }
        pages.clear();
        true
    }

    /// Runs the block at `target`, and then about as many as the slice pays for.
    pub(super) fn run_baseline(&mut self, target: u64, slice: Slice) -> Progress {
        let slice = match slice {
            Slice::Probe(ticks) => ticks,
            Slice::Short => 1 << 15,
            Slice::Long => 1 << 17,
        };
        let mut op = self.op_at(target).ok_or(Trap::BadJump { target })?;
        *self.pc = target;
        let mut burned = op.cost.into();
        self.fuel.spend(burned)?;

        let next = loop {
            // The rest of the block at the pc is paid for.
            let (paid, budget) = (u64::from(op.cost), slice.saturating_sub(burned));
            let given = paid + budget.min(self.fuel.budget());
            let baseline = &self.program.baseline;
            let (pc, exit, run) = baseline.run(*self.pc, self.cpu, self.memory, given);
            *self.pc = pc;
            let at_pc = (exit == BaselineExit::Unfinished)
                .then(|| self.op_at(pc))
                .flatten();
            // As in the interpreter, a block is paid for whole before any of it can trap.
            let due = run + at_pc.map_or(0, |op| u64::from(op.cost)) - paid;
            self.fuel.spend(due)?;
            burned += due;
            match (exit, at_pc) {
                (BaselineExit::Syscall, _) => break None,
                (BaselineExit::Jump { target }, _) => break Some(target),
                (_, None) => break Some(pc),
                (_, Some(unfinished)) => match self.finish(unfinished)? {
                    Some(following) => op = following,
                    None => break Some(*self.pc),
                },
            }
        };
        self.count_burned(burned);
        Ok(next)
    }

    #[inline]
    fn op_at(&self, address: u64) -> Option<Op> {
        let page = self.program.code.page(page_number(address));
        Some(page.ops()[page.index_within(address)?])
    }

    /// Does what baseline code could not for the op at the pc, and moves the pc to where that code
    /// goes on. Returns the op there, unless an atomic was the last instruction of its page.
    fn finish(&mut self, op: Op) -> Result<Option<Op>, Interruption> {
        if op.opcode.is_atomic() {
            while let Err(stop) = interpreter::run_atomic(&op, self.cpu, self.memory) {
                match stop {
                    Stop::Unreachable { address, len } => self.reach(address, len)?,
                    Stop::Trap(trap) => return Err(trap.into()),
                    _ => unreachable!("an atomic does not jump"),
                }
            }
            let page = page_number(*self.pc);
            *self.pc += ATOMIC_LEN;
            let is_on_page = page_number(*self.pc) == page;
            return Ok(is_on_page.then(|| self.op_at(*self.pc)).flatten());
        }
        match op.opcode {
            Opcode::Ebreak => Err(Trap::Breakpoint.into()),
            Opcode::Illegal => Err(Trap::IllegalInstruction.into()),
            access => {
                let address = self.cpu.registers[op.rs1()].wrapping_add_signed(op.imm());
                self.reach(address, access.access_size().into())?;
                Ok(Some(op))
            }
        }
    }
}

const ATOMIC_LEN: u64 = 4;
