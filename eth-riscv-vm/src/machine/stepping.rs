//! Running a block or an instruction at a time, for R55's debugger. No part of the API.
//!
//! Both interpret, and charge exactly what [`Machine::run`] would. Keep to one way of running from
//! one syscall to the next.

use super::{Exit, Machine};
use crate::Reg;
use crate::code::page_number;
use crate::decode::decode;
use crate::engine::Interruption;
use crate::instruction::{Atomic, Instruction, Opcode};
use alloc::vec::Vec;
use core::ops::Range;

/// The instructions that are paid for, and run, together.
#[derive(Debug, Default)]
pub struct Block {
    /// The address and the price in ticks of each.
    pub instructions: Vec<(u64, u64)>,
    /// The address after the last.
    pub end: u64,
    /// What the last one does.
    pub ending: Ending,
}

/// How a [`Block`] ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ending {
    /// A jump that saves its return address.
    Call,
    /// Any other jump to a register, such as a return.
    IndirectJump,
    /// A conditional branch.
    Branch,
    /// A direct jump, a syscall, a trap, or the end of a page.
    #[default]
    Other,
}

/// What a load, a store or an atomic instruction touches.
#[derive(Debug)]
pub struct Access {
    /// The bytes.
    pub addresses: Range<u64>,
    /// Whether it reads them.
    pub reads: bool,
    /// Whether it may write them.
    pub writes: bool,
}

#[doc(hidden)]
impl Machine {
    /// Runs one block. `None` means that there is more to run.
    pub fn step_block(&mut self) -> Option<Exit> {
        let target = self.next;
        let outcome = self.execution().and_then(|it| it.run_block(target));
        self.finish_step(outcome)
    }

    /// Runs one instruction. The first of a block pays for all of it.
    pub fn step_instruction(&mut self) -> Option<Exit> {
        let (target, is_paid) = (self.next, self.is_within_block);
        let goes_on = self.instruction_at(target).is_some_and(|(it, len)| {
            !it.opcode.ends_block() && page_number(target + len) == page_number(target)
        });
        let execution = self.execution();
        let outcome = execution.and_then(|it| it.run_instruction(target, is_paid));
        self.is_within_block = goes_on;
        self.finish_step(outcome)
    }

    /// The address of the instruction that runs next.
    pub fn next_pc(&self) -> u64 {
        self.next
    }

    /// The block that runs next.
    pub fn block_ahead(&self) -> Block {
        let mut block = Block {
            end: self.next,
            ..Block::default()
        };
        while page_number(block.end) == page_number(self.next)
            && let Some((Instruction { opcode, rd, .. }, len)) = self.instruction_at(block.end)
        {
            let price = self.fuel.rules.price(opcode).into();
            block.instructions.push((block.end, price));
            block.end += len;
            block.ending = match opcode {
                Opcode::Jal | Opcode::Jalr if rd != Reg::ZERO => Ending::Call,
                Opcode::Jalr => Ending::IndirectJump,
                _ if opcode.is_branch() => Ending::Branch,
                _ => Ending::Other,
            };
            if opcode.ends_block() {
                break;
            }
        }
        block
    }

    /// The memory that the next instruction touches.
    pub fn access_ahead(&self) -> Option<Access> {
        let (instruction, _) = self.instruction_at(self.next)?;
        let Instruction {
            opcode, rs1, imm, ..
        } = instruction;
        let (offset, reads, writes) = if opcode.is_atomic() {
            let kind = Atomic::from_funct5(imm as u32)?;
            let reads = kind != Atomic::StoreConditional;
            (0, reads, kind != Atomic::LoadReserved)
        } else {
            (imm, opcode.writes_register(), !opcode.writes_register())
        };
        let start = self.register(rs1).wrapping_add_signed(offset.into());
        let addresses = start..start.saturating_add(opcode.access_size().into());
        (!addresses.is_empty()).then_some(Access {
            addresses,
            reads,
            writes,
        })
    }

    /// The code from this address to the end of the image's, or of its part. Empty if the address is
    /// not in code that has been loaded.
    pub fn code_from(&self, address: u64) -> &[u8] {
        let program = self.program.as_ref();
        program.map_or(&[], |program| program.code.bytes_from(address))
    }

    /// The same for memory. Unlike [`Machine::buffer`], it never grows the stack.
    pub fn memory_from(&mut self, address: u64) -> &mut [u8] {
        let start = usize::try_from(address.wrapping_sub(self.memory.start())).ok();
        start
            .and_then(|start| self.memory.reachable().get_mut(start..))
            .unwrap_or_default()
    }

    fn instruction_at(&self, address: u64) -> Option<(Instruction, u64)> {
        decode(self.code_from(address)).map(|(instruction, len)| (instruction, len as u64))
    }

    fn finish_step(&mut self, outcome: Result<Option<u64>, Interruption>) -> Option<Exit> {
        match outcome {
            Ok(Some(next)) => {
                self.next = next;
                None
            }
            Ok(None) => Some(self.exit(Ok(()))),
            Err(interruption) => Some(self.exit(Err(interruption))),
        }
    }
}
