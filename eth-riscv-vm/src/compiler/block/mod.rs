//! Translates and optimises one block, independently of the host's architecture.
//!
//! | Pass | Does |
//! |---|---|
//! | `lift`, with `builder`, `arithmetic` and `memory` | Makes simplified nodes of the instructions |
//! | `extensions` | Drops extensions that nobody reads |
//! | `carries` | Fuses wide arithmetic |
//! | `schedule` | Orders the nodes that are live |
//! | `flags` | Makes operations of them, with comparisons and carries in the flags |
//! | `allocator` | Gives registers to the back end, which emits each operation |

mod allocator;
mod arithmetic;
mod builder;
mod carries;
mod extensions;
mod flags;
mod ir;
mod lift;
mod memory;
mod operation;
mod schedule;

pub(super) use allocator::{Allocator, Host, Place, load_all};
pub(super) use ir::{Address, Binary, Bounds, ExitIndex, Sum, Unary, Value};
pub(super) use operation::{Computation, Flag, Operation};

use super::back_end;
use super::output::{Output, Stub};
use super::plan::{Facts, Plan};

/// The passes. They keep their allocations from one block to the next.
pub(super) struct Translator {
    builder: builder::Builder,
    lifting: lift::Scratch,
    is_read_whole: Vec<bool>,
    fuser: carries::Fuser,
    scheduler: schedule::Scheduler,
    lowering: flags::Lowering,
    allocation: allocator::Scratch,
}

impl Translator {
    pub(super) fn new() -> Self {
        Self {
            builder: builder::Builder::new(),
            lifting: Default::default(),
            is_read_whole: Vec::new(),
            fuser: Default::default(),
            scheduler: Default::default(),
            lowering: Default::default(),
            allocation: Default::default(),
        }
    }

    /// Emits all of a block but its last jump. For a branch, returns the flag that takes it.
    /// The address of an indirect jump is left in [`back_end::TARGET`].
    pub(super) fn translate(
        &mut self,
        output: &mut Output,
        plan: &Plan,
        block: usize,
        facts: &Facts,
    ) -> Option<Flag> {
        lift::lift(&mut self.builder, &mut self.lifting, plan, block, facts);
        extensions::remove_unread(&mut self.builder.body, &mut self.is_read_whole);
        self.fuser.fuse(&mut self.builder);
        let body = &self.builder.body;
        self.scheduler.schedule(body);
        let decision = self.lowering.lower(body, &self.scheduler.order);

        let (operations, regions) = (&self.lowering.operations, &plan.regions);
        let pinnings = [
            &regions.pinnings[regions.at_start(&plan.graph, block)],
            &regions.pinnings[regions.at_end(&plan.graph, block)],
        ];
        let mut allocator =
            Allocator::new(output, body, &mut self.allocation, operations, pinnings);
        for &operation in operations {
            allocator.begin(Some(operation));
            emit(&mut allocator, operation);
        }
        allocator.settle(pinnings[1]);
        if let Some(comparison) = decision.and_then(|it| it.comparison) {
            back_end::compute(&mut allocator, comparison);
        }
        decision.map(|decision| decision.flag)
    }
}

fn emit(allocator: &mut Allocator, operation: Operation) {
    match operation {
        Operation::Compute(computation) => back_end::compute(allocator, computation),
        Operation::ExitIf(flag, exit) => {
            let exit = allocator.exit(exit);
            allocator.code().jump_if(flag, exit);
        }
        Operation::Charge(amount, exit) => {
            let exit = allocator.exit(exit);
            allocator.code().charge(amount, exit);
        }
        Operation::RareRefund(flag, amount) => {
            let detour = |code: &mut back_end::Assembler, stub| code.jump_if(flag, stub);
            allocator.output.detour(Stub::Refund(amount), detour);
        }
        Operation::NotePage(page) => allocator.output.note_page(page.into()),
        Operation::RequirePage(page, exit) => {
            let exit = allocator.exit(exit);
            allocator.code().jump_if_unreached(page.into(), exit);
        }
        Operation::SaveFuel => allocator.code().save_fuel(),
        Operation::Nothing => {}
    }
}
