//! The program as a list of instructions, each with where control goes from it.

use crate::Reg;
use crate::code::{Code, page_number};
use crate::decode::decode;
use crate::instruction::{Atomic, Instruction, Opcode};
use eth_riscv_syscalls::memory_map::CODE_START;
use std::ops::Index;

/// Where control goes from an instruction. A target is the index of a step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Flow {
    Next,
    /// The target is `None` if no instruction starts there.
    Branch(Option<u32>),
    Jump(u32),
    Call(u32),
    IndirectCall,
    /// An indirect jump to `ra` or `t0`, which the calling convention keeps for returns.
    Return,
    IndirectJump,
    Syscall,
    /// Left to the interpreter: a trap, a jump out of the code, `lr`, `sc`, or the last before a gap.
    Interpreted,
}

pub(crate) struct Step {
    pub(crate) instruction: Instruction,
    pub(crate) address: u32,
    pub(crate) next_address: u32,
    pub(crate) flow: Flow,
    price: u16,
}

impl Step {
    pub(crate) fn page(&self) -> usize {
        page_number(self.address.into())
    }

    pub(crate) fn price(&self) -> u32 {
        self.price.into()
    }

    /// The target of a branch, a jump or a call.
    pub(crate) fn target(&self) -> Option<usize> {
        match self.flow {
            Flow::Branch(Some(target)) | Flow::Jump(target) | Flow::Call(target) => {
                Some(target as usize)
            }
            _ => None,
        }
    }
}

pub(crate) struct Listing {
    pub(crate) steps: Vec<Step>,
    /// For each two bytes of code, the step that starts there.
    indices: Vec<Option<u32>>,
}

impl Listing {
    /// It leaves out the parts that no call has loaded.
    pub(crate) fn read(code: &Code) -> Self {
        let mut listing = Self {
            steps: Vec::with_capacity(code.len() / 2),
            indices: vec![None; code.len() / 2],
        };
        for stretch in code.stretches() {
            let mut offset = stretch.offsets.start;
            while stretch.offsets.contains(&offset)
                && let Some((instruction, len)) =
                    decode(&stretch.bytes[offset - stretch.offsets.start..])
            {
                let address = CODE_START as u32 + offset as u32;
                listing.indices[offset / 2] = Some(listing.steps.len() as u32);
                listing.steps.push(Step {
                    instruction,
                    address,
                    next_address: address + len as u32,
                    flow: Flow::Next,
                    price: code.rules.price(instruction.opcode),
                });
                offset += len;
            }
        }
        for index in 0..listing.len() {
            let step = &listing[index];
            let next = listing.steps.get(index + 1);
            listing.steps[index].flow = match (listing.flow_of(step), next) {
                (_, Some(next)) if next.address != step.next_address => Flow::Interpreted,
                (Flow::Next | Flow::Branch(_), None) => Flow::Interpreted,
                (flow, _) => flow,
            };
        }
        listing
    }

    pub(crate) fn len(&self) -> usize {
        self.steps.len()
    }

    /// The step that starts at an address.
    pub(crate) fn index_of(&self, address: u64) -> Option<u32> {
        let offset = usize::try_from(address.wrapping_sub(CODE_START)).ok()?;
        *self.indices.get(offset / 2).filter(|_| offset % 2 == 0)?
    }

    fn flow_of(&self, step: &Step) -> Flow {
        let Instruction {
            opcode,
            rd,
            rs1,
            imm,
            ..
        } = step.instruction;
        let target = || self.index_of(u64::from(step.address).wrapping_add_signed(imm.into()));
        match opcode {
            _ if opcode.is_branch() => Flow::Branch(target()),
            Opcode::Jal if rd == Reg::ZERO => target().map_or(Flow::Interpreted, Flow::Jump),
            Opcode::Jal => target().map_or(Flow::Interpreted, Flow::Call),
            Opcode::Jalr if rd != Reg::ZERO => Flow::IndirectCall,
            Opcode::Jalr if rs1 == Reg::RA || rs1 == Reg::T0 => Flow::Return,
            Opcode::Jalr => Flow::IndirectJump,
            Opcode::Ecall => Flow::Syscall,
            _ if opcode.ends_block() => Flow::Interpreted,
            _ if opcode.is_atomic() => match Atomic::from_funct5(imm as u32) {
                None | Some(Atomic::LoadReserved | Atomic::StoreConditional) => Flow::Interpreted,
                Some(_) => Flow::Next,
            },
            _ => Flow::Next,
        }
    }
}

impl Index<usize> for Listing {
    type Output = Step;

    fn index(&self, index: usize) -> &Step {
        &self.steps[index]
    }
}
