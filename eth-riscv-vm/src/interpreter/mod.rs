//! A threaded interpreter: each op's handler ends by calling the next op's.
//!
//! The optimiser turns those calls into jumps, so that each has its own entry in the branch
//! predictor. Rust does not promise that, so a chain of handlers gets only a slice of the fuel.
//! Every instruction costs some, which bounds the host's stack however this is compiled.

mod arithmetic;
mod cursor;
mod handlers;
mod op;
mod pairs;
mod window;

pub(crate) use handlers::jump_to_nowhere;
pub(crate) use op::Op;
pub(crate) use pairs::handler;

use crate::memory::Memory;
use crate::register::Registers;
use crate::{Program, Trap};
use cursor::Cursor;
use window::Window;

/// Unoptimised handlers have large stack frames, so they get a smaller slice.
const FUEL_SLICE: u64 = if cfg!(debug_assertions) { 128 } else { 4096 };

/// The state of the hart that outlives a chain of handlers.
#[derive(Default)]
#[repr(C)]
pub(crate) struct Cpu {
    pub(crate) registers: Registers,
    /// The address of the latest `lr`.
    pub(crate) reservation: Option<u64>,
}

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
    Syscall,
    Trap(Trap),
}

/// What handlers share, apart from what they pass each other in host registers.
pub(crate) struct Context<'a> {
    program: &'a Program,
    window: Window<'a>,
    stop: Stop,
}

/// Runs from op `index`, whose block is paid for, and leaves there the op at which it stopped.
#[inline]
pub(crate) fn run(
    program: &Program,
    cpu: &mut Cpu,
    memory: &mut Memory,
    index: &mut usize,
    fuel: &mut u64,
) -> Stop {
    let mut context = Context {
        program,
        window: Window::new(memory),
        stop: Stop::BlockEntry,
    };
    let slice = FUEL_SLICE.min(*fuel);
    let (cursor, unused) = Cursor::new(program, *index).dispatch(cpu, &mut context, slice);
    *index = cursor.index(program);
    *fuel -= slice - unused;
    context.stop
}
