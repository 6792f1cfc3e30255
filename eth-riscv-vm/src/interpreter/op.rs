//! The record that the interpreter runs for each instruction.

use super::handlers::{self, Handler};
use crate::Reg;
use crate::decode::compressed;
use crate::instruction::{Instruction, Opcode};
use core::hint::select_unpredictable;

/// Sixteen bytes, so that four share a cache line.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Op {
    pub(crate) handler: Handler,
    /// The fuel for this op and the rest of its block, so that any entry point has its price.
    pub(crate) cost: u16,
    pub(crate) opcode: Opcode,
    pub(crate) rd: Reg,
    /// `rs1`, `rs2` and a 16-bit immediate; or, with no source registers, a 32-bit immediate.
    operands: [u8; 4],
}

/// The part of an op that its instruction alone decides.
type Fields = (Opcode, Reg, [u8; 4]);

/// For each compressed instruction, by its quadrant and then its other 14 bits.
#[allow(long_running_const_eval)]
static COMPRESSED: [[Fields; 1 << 14]; 3] = {
    let mut table = [[fields(Instruction::ILLEGAL); _]; _];
    let mut half = 0;
    while half < u16::MAX {
        if half & 3 != 3 {
            table[half as usize & 3][half as usize >> 2] = fields(compressed::decode(half));
        }
        half += 1;
    }
    table
};

#[inline(always)]
const fn fields(instruction: Instruction) -> Fields {
    let Instruction {
        opcode,
        rd,
        rs1,
        rs2,
        imm,
    } = instruction;
    let operands = match opcode {
        Opcode::Lui | Opcode::Auipc | Opcode::Jal => imm,
        _ => imm << 16 | (rs2.0 as i32) << 8 | rs1.0 as i32,
    };
    (opcode, rd.as_destination(), operands.to_le_bytes())
}

impl Op {
    /// The op for the instruction at `address`, still to be given its cost, target and handler.
    #[inline(always)]
    pub(crate) fn new(mut instruction: Instruction, address: u32) -> Self {
        if instruction.opcode == Opcode::Auipc
            && let Some(sum) = instruction.imm.checked_add_unsigned(address)
        {
            (instruction.opcode, instruction.imm) = (Opcode::Lui, sum);
        }
        Self::unlinked(fields(instruction))
    }

    /// The same for a compressed instruction. The start of a long one gives some other op.
    #[inline(always)]
    pub(crate) fn compressed(half: u16) -> Self {
        Self::unlinked(COMPRESSED[usize::from(half & 3).min(2)][usize::from(half >> 2)])
    }

    #[inline(always)]
    fn unlinked((opcode, rd, operands): Fields) -> Self {
        Self {
            handler: handlers::single::<{ Opcode::Illegal as u8 }>,
            cost: 0,
            opcode,
            rd,
            operands,
        }
    }

    #[inline(always)]
    pub(crate) fn rs1(&self) -> Reg {
        Reg(self.operands[0])
    }

    #[inline(always)]
    pub(crate) fn rs2(&self) -> Reg {
        Reg(self.operands[1])
    }

    #[inline(always)]
    pub(crate) fn imm(&self) -> i64 {
        i16::from_le_bytes([self.operands[2], self.operands[3]]).into()
    }

    /// The immediate of `lui`, `auipc` and `jal`.
    #[inline(always)]
    pub(crate) fn wide_imm(&self) -> i64 {
        i32::from_le_bytes(self.operands).into()
    }

    /// How far a branch or `jal` goes: in ops if its target is on the same page, and else in bytes.
    #[inline]
    pub(crate) fn jump_distance(&self) -> i64 {
        select_unpredictable(self.opcode == Opcode::Jal, self.wide_imm(), self.imm())
    }

    /// A distance in ops is smaller than the one in bytes, so it fits the same field.
    #[inline]
    pub(crate) fn set_jump_distance(&mut self, distance: i64) {
        let narrow = distance << 16 | self.wide_imm() & 0xFFFF;
        let operands = select_unpredictable(self.opcode == Opcode::Jal, distance, narrow);
        self.operands = (operands as i32).to_le_bytes();
    }
}
