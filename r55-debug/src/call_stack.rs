//! Follows the function calls within one RISC-V frame, by watching its jumps.
//!
//! That needs no frame pointer and no unwind table, and survives a damaged stack.

use eth_riscv_vm::stepping::{Block, Ending};
use eth_riscv_vm::{Exit, Machine, Trap};
use r55::revm::primitives::map::HashMap;

/// More than fit in the largest stack. A program that never returns cannot fill the host's memory.
const MOST_CALLERS: usize = 1 << 17;

/// Where one function is.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    pub(crate) pc: u64,
    /// Its latest conditional branch, which may have a line where `pc` has none.
    pub(crate) branch: u64,
    /// Where it was entered. A tail call leaves that function, but this stays.
    pub(crate) entry: u64,
}

#[derive(Default)]
pub(crate) struct CallStack {
    /// By first address.
    pub(crate) blocks: HashMap<u64, Block>,
    /// Each with its return address, outermost first.
    pub(crate) callers: Vec<(Place, u64)>,
    pub(crate) current: Place,
}

impl CallStack {
    /// Runs one block.
    pub(crate) fn step(&mut self, machine: &mut Machine) -> Option<Exit> {
        let start = machine.next_pc();
        let block = self.blocks.entry(start).or_default();
        // A block has no instructions until its part is loaded.
        if block.instructions.is_empty() {
            *block = machine.block_ahead();
        }
        let exit = machine.step_block();
        let last = block.instructions.last().map_or(start, |last| last.0);
        let (next, current) = (machine.next_pc(), &mut self.current);
        match (exit, block.ending) {
            (Some(Exit::Trap(Trap::OutOfFuel)), _) => current.pc = start,
            (Some(Exit::NeedsPart), _) => current.pc = next,
            (Some(_), _) => current.pc = machine.pc(),
            (None, Ending::Branch) => current.branch = last,
            (None, Ending::Call) if self.callers.len() < MOST_CALLERS => {
                current.pc = last;
                self.callers.push((*current, block.end));
                (current.branch, current.entry) = (next, next);
            }
            (None, Ending::IndirectJump) => {
                if let Some((caller, _)) = self.callers.pop_if(|caller| caller.1 == next) {
                    *current = caller;
                }
            }
            _ => {}
        }
        exit
    }

    /// Where each function is, innermost first.
    pub(crate) fn places(&self) -> impl Iterator<Item = Place> {
        let mut callers = self.callers.iter().rev().map(|caller| caller.0).peekable();
        // A call to no instruction traps at the call itself.
        let current = callers.next_if(|caller| caller.pc == self.current.pc);
        [current.unwrap_or(self.current)].into_iter().chain(callers)
    }
}
