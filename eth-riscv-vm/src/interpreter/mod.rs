//! A threaded interpreter: each op's handler ends by calling the next op's.
//!
//! The optimiser turns those calls into jumps, so that each has its own entry in the branch
//! predictor. Rust does not promise that, so a chain of handlers gets only a slice of the fuel.
//! Every instruction costs some, which bounds the host's stack however this is compiled.

mod arithmetic;
mod code_page;
mod cursor;
mod families;
mod handlers;
mod op;
mod pairs;
mod window;

pub(crate) use arithmetic::evaluate;
pub(crate) use code_page::{CodePage, Target};
pub(crate) use op::Op;

use crate::Trap;
use crate::code::{Code, page_number};
use crate::cpu::{Cpu, PageState};
use crate::instruction::Opcode;
use crate::memory::Memory;
use cursor::Cursor;
use window::Window;

/// Unoptimised handlers have large stack frames, so they get a smaller slice.
pub(crate) const FUEL_SLICE: u64 = if cfg!(optimised) { 4096 } else { 64 };

/// Why a chain of handlers ended, before or at the current op.
#[derive(Clone, Copy)]
pub(crate) enum Stop {
    /// Control reached the op, and the rest of its block is not paid for yet.
    BlockEntry,
    /// The op did not run, since it touches memory that the contract does not have, or not yet.
    Unreachable {
        address: u64,
        len: u64,
    },
    /// The op jumps to a page that is not paid for yet, or to no instruction.
    Jump {
        target: u64,
    },
    Syscall,
    Trap(Trap),
}

/// An op of a program.
pub(crate) struct Position<'a> {
    pub(crate) page: &'a CodePage,
    pub(crate) index: usize,
}

/// What handlers share, apart from what they pass each other in host registers.
pub(crate) struct Context<'a> {
    code: &'a Code,
    /// The page that the cursor is on.
    page: &'a CodePage,
    window: Window<'a>,
    /// Written in place: copying it just after would stall on the narrow stores.
    stop: &'a mut Stop,
}

impl<'a> Context<'a> {
    #[inline(always)]
    fn address_of(&self, cursor: Cursor) -> u64 {
        self.page.address_of(cursor.index(self.page))
    }

    /// Goes to the instruction at `target`, if there is one on a page that is paid for.
    #[inline(always)]
    fn move_to(&mut self, target: u64, cpu: &Cpu) -> Option<Cursor<'a>> {
        let number = page_number(target);
        cpu.pages.get(number).filter(|&&it| it == PageState::Paid)?;
        let page = self.code.decoded_page(number)?;
        let cursor = Cursor::new(page, page.index_within(target)?);
        self.page = page;
        Some(cursor)
    }
}

/// Runs from `position`, whose block is paid for, and moves it to the op at which that stopped.
/// Returns how much of `fuel`, which is at most [`FUEL_SLICE`], the blocks after that one took.
#[inline(always)]
pub(crate) fn run<'a>(
    code: &'a Code,
    cpu: &mut Cpu,
    memory: &mut Memory,
    position: &mut Position<'a>,
    fuel: u64,
    stop: &mut Stop,
) -> u64 {
    let (page, window) = (position.page, Window::new(memory));
    let mut context = Context {
        code,
        page,
        window,
        stop,
    };
    let (cursor, unused) = Cursor::new(page, position.index).dispatch(cpu, &mut context, fuel);
    let (start, index) = (context.page.start(), cursor.index(context.page));
    *position = Position {
        page: code.page(page_number(start)),
        index,
    };
    fuel - unused
}

/// Runs an atomic instruction that is paid for, and no other.
pub(crate) fn run_atomic(op: &Op, cpu: &mut Cpu, memory: &mut Memory) -> Result<(), Stop> {
    let window = &mut Window::new(memory);
    cpu.registers[op.rd] = match op.opcode {
        Opcode::AtomicW => handlers::atomic::<4>(op, cpu, window)?,
        _ => handlers::atomic::<8>(op, cpu, window)?,
    };
    Ok(())
}
