//! Runs a frame on the interpreter: charges for basic blocks, and handles whatever stops a chain of
//! handlers.

use super::{Engine, Execution, Progress, Slice};
use crate::Trap;
use crate::code::page_number;
use crate::interpreter::{self, CodePage, FUEL_SLICE, Position, Stop};

pub(super) fn ticks_in(slice: Slice) -> u64 {
    match slice {
        Slice::Probe(ticks) => ticks,
        Slice::Short => FUEL_SLICE.min(512),
        Slice::Long => FUEL_SLICE,
    }
}

impl Execution<'_> {
    /// Interprets the block at `target`.
    pub(crate) fn run_block(mut self, target: u64) -> Progress {
        self.engine = Engine::Interpreter;
        self.enter_page(target)?;
        self.interpret(target, 0)
    }

    /// The same for one instruction. Unless it `is_paid`, this pays for the rest of its block too.
    pub(crate) fn run_instruction(mut self, target: u64, is_paid: bool) -> Progress {
        self.enter_page(target)?;
        let code = &self.program.code;
        let page = code.page(page_number(target));
        let index = page.index_within(target).ok_or(Trap::BadJump { target })?;
        *self.pc = target;
        if !is_paid {
            self.fuel.spend(page.ops()[index].cost.into())?;
        }
        let alone = CodePage::alone(&code.rules, code.bytes_from(target), target);
        let mut stop = Stop::BlockEntry;
        loop {
            let page = &alone;
            let mut position = Position { page, index: 0 };
            interpreter::run(code, self.cpu, self.memory, &mut position, 0, &mut stop);
            match stop {
                Stop::Unreachable { address, len } => self.reach(address, len)?,
                Stop::BlockEntry => return Ok(Some(position.page.address_of(position.index))),
                Stop::Jump { target } => {
                    *self.pc = alone.address_of(position.index);
                    return Ok(Some(target));
                }
                Stop::Syscall => return Ok(None),
                Stop::Trap(trap) => return Err(trap.into()),
            };
        }
    }

    /// Runs the block at `target`, and then as many as `slice` ticks pay for.
    #[inline(always)]
    pub(super) fn interpret(&mut self, target: u64, slice: u64) -> Progress {
        let code = &self.program.code;
        let page = code.page(page_number(target));
        let index = page.index_within(target).ok_or(Trap::BadJump { target })?;
        *self.pc = target;
        let first = page.ops()[index].cost.into();
        self.fuel.spend(first)?;
        let mut burned = first;

        let (mut position, mut stop) = (Position { page, index }, Stop::BlockEntry);
        let next = loop {
            let (cpu, memory) = (&mut *self.cpu, &mut *self.memory);
            let budget = slice.saturating_sub(burned - first).min(self.fuel.budget());
            let used = interpreter::run(code, cpu, memory, &mut position, budget, &mut stop);
            burned += used;
            *self.pc = position.page.address_of(position.index);
            self.fuel.spend(used)?;
            match stop {
                Stop::Unreachable { address, len } => self.reach(address, len)?,
                Stop::BlockEntry => break Some(*self.pc),
                Stop::Jump { target } => break Some(target),
                Stop::Syscall => break None,
                Stop::Trap(trap) => return Err(trap.into()),
            };
        };
        self.count_burned(burned);
        Ok(next)
    }
}
