//! Runs a program to its next syscall, passing it between the interpreter and native code.
//!
//! Native code does only what is common. It hands any block that cannot be paid for, grows the
//! stack or traps to the interpreter, so those rules are written once.

use crate::compile_debt::CompileDebt;
use crate::cpu::Cpu;
use crate::fuel::Fuel;
use crate::interpreter::{self, CodePage, FUEL_SLICE, Position, Stop};
use crate::memory::Memory;
use crate::program::page_number;
use crate::{Program, Trap, prices};
use std::sync::Arc;

/// What runs a contract. Gas and results are the same with each.
///
/// There is a compiler for AArch64, and for x86-64 processors with BMI2. Any other host interprets,
/// as does one that refuses executable memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Interprets a program until the gas that it has burned has paid for compiling it.
    #[default]
    Tiered,
    /// Never compiles, and never asks for executable memory.
    Interpreter,
    /// Compiles each program before it runs. Nobody pays for that, so never use it on a public chain.
    Compiler,
}

/// Why native code returned, at some instruction.
#[derive(Clone, Copy)]
pub(crate) enum NativeExit {
    /// It is an `ecall`.
    Syscall,
    /// It jumps to where native code has no landing.
    Jump { target: u64 },
    /// It is for the interpreter. Nothing from it on has run or is paid for, perhaps not its page.
    Handover,
    /// The frame could not pay for a page of code.
    OutOfFuel,
}

/// What the interpreter runs after native code has given up. This and the next keep a contract from
/// changing engines more often than its gas pays for.
const HANDOVER_SLICE: u64 = if FUEL_SLICE < 512 { FUEL_SLICE } else { 512 };
/// How often the interpreter stops early to look for a way back, before it takes a whole slice.
const TRIES_TO_RETURN: u32 = 6;

pub(crate) struct Execution<'a> {
    pub(crate) engine: Engine,
    pub(crate) debt: &'a CompileDebt,
    pub(crate) program: &'a Arc<Program>,
    pub(crate) cpu: &'a mut Cpu,
    pub(crate) memory: &'a mut Memory,
    pub(crate) fuel: &'a mut Fuel,
    /// The instruction that ran last, or could not.
    pub(crate) pc: &'a mut u64,
}

impl Execution<'_> {
    /// Jumps to `target`, and runs to an `ecall`.
    #[inline(always)]
    pub(crate) fn run(mut self, target: u64) -> Result<(), Trap> {
        // Between two syscalls, this is usually all that happens.
        match self.try_native(target)? {
            Some(NativeExit::Syscall) => Ok(()),
            exit => self.run_on(target, exit),
        }
    }

    /// Interprets the block at `target`. Returns where to go on, or `None` at a syscall.
    pub(crate) fn run_block(mut self, target: u64) -> Result<Option<u64>, Trap> {
        self.engine = Engine::Interpreter;
        self.pay_for_page(target)?;
        self.interpret(target, 0)
    }

    /// The same for one instruction. Unless it `is_paid`, this pays for the rest of its block too.
    pub(crate) fn run_instruction(
        mut self,
        target: u64,
        is_paid: bool,
    ) -> Result<Option<u64>, Trap> {
        self.pay_for_page(target)?;
        let page = self.program.page(page_number(target));
        let index = page.index_within(target).ok_or(Trap::BadJump { target })?;
        *self.pc = target;
        if !is_paid {
            self.fuel.charge_at_rate(page.ops()[index].cost.into())?;
        }
        let (alone, mut stop) = (
            CodePage::alone(&self.program.code, target),
            Stop::BlockEntry,
        );
        loop {
            let (cpu, memory) = (&mut *self.cpu, &mut *self.memory);
            let page = &alone;
            let mut position = Position { page, index: 0 };
            interpreter::run(self.program, cpu, memory, &mut position, 0, &mut stop);
            match stop {
                Stop::Unreachable { address, len } => memory.reach(address, len, self.fuel)?,
                Stop::BlockEntry => return Ok(Some(position.page.address_of(position.index))),
                Stop::Jump { target } => {
                    *self.pc = alone.address_of(position.index);
                    return Ok(Some(target));
                }
                Stop::Syscall => return Ok(None),
                Stop::Trap(trap) => return Err(trap),
            };
        }
    }

    /// Goes on from how native code, entered at `target`, has left off, if it could be entered.
    #[inline(never)]
    fn run_on(mut self, mut target: u64, mut exit: Option<NativeExit>) -> Result<(), Trap> {
        let mut tries = 0;
        loop {
            let (start, slice) = match exit {
                Some(NativeExit::Syscall) => return Ok(()),
                Some(NativeExit::OutOfFuel) => return Err(Trap::OutOfFuel),
                Some(NativeExit::Jump { target }) => (target, HANDOVER_SLICE),
                Some(NativeExit::Handover) => (*self.pc, HANDOVER_SLICE),
                None if tries < TRIES_TO_RETURN => (target, self.slice_to_next_entry(target)),
                None => (target, FUEL_SLICE),
            };
            tries = if exit.is_none() && slice < FUEL_SLICE {
                tries + 1
            } else {
                0
            };
            self.pay_for_page(start)?;
            let Some(next) = self.interpret(start, slice)? else {
                return Ok(());
            };
            target = next;
            exit = self.try_native(target)?;
        }
    }

    /// Little enough fuel that the interpreter stops at or before native code's next entry.
    fn slice_to_next_entry(&self, target: u64) -> u64 {
        let native = self
            .program
            .native()
            .filter(|_| self.engine != Engine::Interpreter);
        let distance = native.and_then(|it| Some(it.next_entry(target)? - target));
        distance.map_or(FUEL_SLICE, |bytes| {
            (bytes / 4 * prices::SIMPLE).min(FUEL_SLICE)
        })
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

    /// Pays for the page of `target`, and runs from there if native code has an entry.
    #[inline(always)]
    fn try_native(&mut self, target: u64) -> Result<Option<NativeExit>, Trap> {
        self.pay_for_page(target)?;
        let native = match self.engine {
            Engine::Tiered => self.program.native(),
            Engine::Compiler => self.program.compile(),
            Engine::Interpreter => None,
        };
        let fuel = &mut self.fuel.for_instructions;
        if let Some(native) = native
            && let Some((pc, exit)) = native.run(target, self.cpu, self.memory, fuel)
        {
            *self.pc = pc;
            return Ok(Some(exit));
        }
        Ok(None)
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
            program.count_burned(burned, self.debt);
        }
        Ok(next)
    }
}
