//! Runs a program to its next syscall, passing it between the interpreter and native code.
//!
//! Native code does only what is common. It hands any block that cannot be paid for, grows the
//! stack or traps to the interpreter, so those rules are written once.

use crate::compiler::NativeExit;
use crate::cpu::Cpu;
use crate::fuel::Fuel;
use crate::interpreter::{self, FUEL_SLICE, Position, Stop};
use crate::memory::Memory;
use crate::program::page_number;
use crate::{Program, Trap, prices};
use std::sync::Arc;

/// What runs a contract. Gas and results are the same with each.
///
/// There is a compiler for x86-64 processors with BMI2. Any other host interprets, as does one that
/// refuses executable memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Interprets a program until the gas that it has burned has paid for compiling it.
    #[default]
    Tiered,
    /// Never compiles, and never asks for executable memory.
    Interpreter,
    /// Compiles each program before it runs. Nobody pays for that, so it is only for tests.
    Compiler,
}

pub(crate) struct Execution<'a> {
    pub(crate) engine: Engine,
    pub(crate) program: &'a Arc<Program>,
    pub(crate) cpu: &'a mut Cpu,
    pub(crate) memory: &'a mut Memory,
    pub(crate) fuel: &'a mut Fuel,
    /// The instruction that ran last, or could not.
    pub(crate) pc: &'a mut u64,
}

impl Execution<'_> {
    /// Jumps to `target`, and runs to an `ecall`.
    #[inline]
    pub(crate) fn run(mut self, mut target: u64) -> Result<(), Trap> {
        loop {
            self.pay_for_page(target)?;
            // A whole slice, where native code has no entry, keeps a contract from changing engines
            // at every jump.
            let mut slice = FUEL_SLICE;
            if let Some((pc, exit)) = self.run_native(target) {
                *self.pc = pc;
                match exit {
                    NativeExit::Syscall => return Ok(()),
                    NativeExit::Jump { target: next } => {
                        target = next;
                        continue;
                    }
                    NativeExit::Handover => {
                        (target, slice) = (pc, 0);
                        self.pay_for_page(target)?;
                    }
                }
            }
            match self.interpret(target, slice)? {
                Some(next) => target = next,
                None => return Ok(()),
            }
        }
    }

    #[inline(always)]
    fn pay_for_page(&mut self, target: u64) -> Result<(), Trap> {
        let pages = &mut self.cpu.paid_pages[..self.program.page_count()];
        let paid = pages
            .get_mut(page_number(target))
            .ok_or(Trap::BadJump { target })?;
        if !*paid {
            self.fuel.charge_at_rate(prices::CODE_PAGE)?;
            *paid = true;
        }
        Ok(())
    }

    #[inline(always)]
    fn run_native(&mut self, target: u64) -> Option<(u64, NativeExit)> {
        let native = match self.engine {
            Engine::Tiered => self.program.native(),
            Engine::Compiler => self.program.compile(),
            Engine::Interpreter => None,
        };
        native?.run(
            target,
            self.cpu,
            self.memory,
            &mut self.fuel.for_instructions,
        )
    }

    /// Runs the block at `target`, and then as many as `slice` pays for. Returns where to go on,
    /// or `None` at a syscall.
    #[inline(always)]
    fn interpret(&mut self, target: u64, slice: u64) -> Result<Option<u64>, Trap> {
        let Self {
            program,
            cpu,
            memory,
            fuel,
            ..
        } = self;
        let page = program.page(page_number(target));
        let index = page.index_within(target).ok_or(Trap::BadJump { target })?;
        *self.pc = target;
        let mut burned = page.ops()[index].cost.into();
        fuel.charge_at_rate(burned)?;

        let (mut position, mut stop) = (Position { page, index }, Stop::BlockEntry);
        let next = loop {
            let budget = slice.min(fuel.for_instructions);
            let used = interpreter::run(program, cpu, memory, &mut position, budget, &mut stop);
            fuel.for_instructions -= used;
            burned += used;
            *self.pc = position.page.address_of(position.index);
            match stop {
                Stop::Unreachable { address, len } => memory.reach(address, len, fuel)?,
                Stop::BlockEntry => break Some(*self.pc),
                Stop::Jump { target } => break Some(target),
                Stop::Syscall => break None,
                Stop::Trap(trap) => return Err(trap),
            };
        };
        if self.engine == Engine::Tiered {
            program.count_burned(burned);
        }
        Ok(next)
    }
}
