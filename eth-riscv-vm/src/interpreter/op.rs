//! The record that the interpreter runs for each instruction.

use super::handlers::{self, Handler};
use crate::Reg;
use crate::instruction::{Instruction, Opcode};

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

impl Op {
    /// The op for the instruction at `address`, still to be given its cost, target and handler.
    #[inline]
    pub(crate) fn new(instruction: Instruction, address: u32) -> Self {
        let Instruction {
            mut opcode,
            rd,
            rs1,
            rs2,
            mut imm,
        } = instruction;
        if opcode == Opcode::Auipc
            && let Some(sum) = imm.checked_add_unsigned(address)
        {
            (opcode, imm) = (Opcode::Lui, sum);
        }
        let [low, high, ..] = imm.to_le_bytes();
        let operands = match opcode {
            Opcode::Lui | Opcode::Auipc | Opcode::Jal => imm.to_le_bytes(),
            _ => [rs1.0, rs2.0, low, high],
        };
        let handler = handlers::single::<{ Opcode::Illegal as u8 }>;
        Self {
            handler,
            cost: 0,
            opcode,
            rd: rd.as_destination(),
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
        if self.opcode == Opcode::Jal {
            self.wide_imm()
        } else {
            self.imm()
        }
    }

    /// A distance in ops is smaller than the one in bytes, so it fits the same field.
    #[inline]
    pub(crate) fn set_jump_distance(&mut self, ops: isize) {
        if self.opcode == Opcode::Jal {
            self.operands = (ops as i32).to_le_bytes();
        } else {
            self.operands[2..].copy_from_slice(&(ops as i16).to_le_bytes());
        }
    }
}
