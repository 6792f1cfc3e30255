//! The two JITs. `baseline` compiles one page at a time, quickly. The other modules are the
//! optimising JIT, which compiles a whole program in time and space linear in its size.
//!
//! `plan` cuts the program into blocks, and decides what holds between them. `block` optimises each
//! one, and `layout` joins them. None of those knows the host: a back end chooses the instructions.

mod baseline;
mod block;
mod code;
mod entries;
mod executable;
mod exits;
mod layout;
mod native;
mod output;
mod plan;

#[cfg_attr(target_arch = "aarch64", path = "aarch64/mod.rs")]
#[cfg_attr(target_arch = "x86_64", path = "x86_64/mod.rs")]
mod back_end;

pub(crate) use baseline::{Baseline, BaselineExit};
pub(crate) use native::{NativeCode, NativeState};

use crate::{Program, counters::Counter};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

/// Bounds the memory that compiling takes, whatever size of code a chain allows.
const MOST_BLOCKS: usize = 1 << 17;

/// A program cut into blocks. This is quick, and shows how long the rest of compiling will take.
pub(crate) struct Outline(plan::Graph);

impl Outline {
    /// `None` if the processor lacks an instruction that the back end uses.
    pub(crate) fn of(program: &Program) -> Option<Self> {
        let is_supported = cfg!(target_pointer_width = "64") && back_end::is_supported();
        optimising(program, || {
            is_supported.then(|| Self(plan::Graph::new(program)))
        })
    }

    pub(crate) fn block_count(&self) -> usize {
        self.0.blocks.len()
    }

    /// `None` if the program is beyond some limit of the JIT's, or the system refuses memory.
    pub(crate) fn compile(self, program: &Program) -> Option<NativeCode> {
        if self.block_count() > MOST_BLOCKS {
            return None;
        }
        optimising(program, || {
            let plan = plan::Plan::new(program, self.0);
            NativeCode::new(layout::emit(&plan, program.code.len())?)
        })
    }
}

/// Runs one step of the optimising JIT. A fault in it should cost a node only speed, but must fail
/// the tests.
fn optimising<T>(program: &Program, work: impl FnOnce() -> Option<T>) -> Option<T> {
    timed(&program.counters.optimising_nanos, || {
        match cfg!(debug_assertions) {
            true => work(),
            false => catch_unwind(AssertUnwindSafe(work)).ok()?,
        }
    })
}

fn timed<T>(nanos: &Counter, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    nanos.add(start.elapsed().as_nanos() as u64);
    result
}
