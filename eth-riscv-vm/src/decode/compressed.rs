//! Expands each 16-bit instruction to the 32-bit one that it stands for.
//!
//! Hints need no case of their own: they expand to instructions that change nothing.

use super::{bits, sign_extend};
use crate::Reg;
use crate::instruction::Instruction;
use crate::instruction::Opcode::{self, *};

#[inline]
pub(crate) const fn decode(half: u16) -> Instruction {
    let half = half as u32;
    match bits(half, 1, 0) {
        0 => quadrant_0(half),
        1 => quadrant_1(half),
        _ => quadrant_2(half),
    }
}

const fn quadrant_0(half: u32) -> Instruction {
    let base = short_register(half, 7);
    let value = short_register(half, 2);
    let word_offset = bits(half, 5, 5) << 6 | bits(half, 12, 10) << 3 | bits(half, 6, 6) << 2;
    let double_offset = bits(half, 6, 5) << 6 | bits(half, 12, 10) << 3;
    let stack_offset = bits(half, 10, 7) << 6
        | bits(half, 12, 11) << 4
        | bits(half, 5, 5) << 3
        | bits(half, 6, 6) << 2;
    match funct3(half) {
        0b000 if stack_offset != 0 => immediate(Addi, value, Reg::SP, stack_offset as i32),
        0b010 => immediate(Lw, value, base, word_offset as i32),
        0b011 => immediate(Ld, value, base, double_offset as i32),
        0b110 => store(Sw, base, value, word_offset),
        0b111 => store(Sd, base, value, double_offset),
        _ => Instruction::ILLEGAL,
    }
}

const fn quadrant_1(half: u32) -> Instruction {
    let rd = Reg(bits(half, 11, 7) as u8);
    let imm = sign_extend(six_bit_field(half), 6);
    match funct3(half) {
        0b000 => immediate(Addi, rd, rd, imm),
        0b001 if rd.0 != 0 => immediate(Addiw, rd, rd, imm),
        0b010 => immediate(Addi, rd, Reg::ZERO, imm),
        0b011 if imm != 0 && rd.0 == Reg::SP.0 => immediate(Addi, rd, rd, stack_adjustment(half)),
        0b011 if imm != 0 => immediate(Lui, rd, Reg::ZERO, imm << 12),
        0b100 => arithmetic(half),
        0b101 => immediate(Jal, Reg::ZERO, Reg::ZERO, jump_offset(half)),
        0b110 => immediate(Beq, Reg::ZERO, short_register(half, 7), branch_offset(half)),
        0b111 => immediate(Bne, Reg::ZERO, short_register(half, 7), branch_offset(half)),
        _ => Instruction::ILLEGAL,
    }
}

const fn arithmetic(half: u32) -> Instruction {
    const OPERATIONS: [Opcode; 8] = [Sub, Xor, Or, And, Subw, Addw, Illegal, Illegal];
    let rd = short_register(half, 7);
    match bits(half, 11, 10) {
        0b00 => immediate(Srli, rd, rd, six_bit_field(half) as i32),
        0b01 => immediate(Srai, rd, rd, six_bit_field(half) as i32),
        0b10 => immediate(Andi, rd, rd, sign_extend(six_bit_field(half), 6)),
        _ => {
            let is_word = bits(half, 12, 12);
            let funct2 = bits(half, 6, 5);
            let opcode = OPERATIONS[(is_word << 2 | funct2) as usize];
            let rs2 = short_register(half, 2);
            Instruction::new(opcode, rd, rd, rs2, 0)
        }
    }
}

const fn quadrant_2(half: u32) -> Instruction {
    let rd = Reg(bits(half, 11, 7) as u8);
    let rs2 = Reg(bits(half, 6, 2) as u8);
    let bit_12 = bits(half, 12, 12);
    match funct3(half) {
        0b000 => immediate(Slli, rd, rd, six_bit_field(half) as i32),
        0b010 if rd.0 != 0 => {
            let offset = bits(half, 3, 2) << 6 | bit_12 << 5 | bits(half, 6, 4) << 2;
            immediate(Lw, rd, Reg::SP, offset as i32)
        }
        0b011 if rd.0 != 0 => {
            let offset = bits(half, 4, 2) << 6 | bit_12 << 5 | bits(half, 6, 5) << 3;
            immediate(Ld, rd, Reg::SP, offset as i32)
        }
        0b100 => match (bit_12, rd.0, rs2.0) {
            (0, 0, 0) => Instruction::ILLEGAL,
            (0, _, 0) => immediate(Jalr, Reg::ZERO, rd, 0), // `c.jr`
            (0, _, _) => immediate(Addi, rd, rs2, 0),       // `c.mv`
            (_, 0, 0) => Instruction::bare(Ebreak),         // `c.ebreak`
            (_, _, 0) => immediate(Jalr, Reg::RA, rd, 0),   // `c.jalr`
            _ => Instruction::new(Add, rd, rd, rs2, 0),     // `c.add`
        },
        0b110 => {
            let offset = bits(half, 8, 7) << 6 | bits(half, 12, 9) << 2;
            store(Sw, Reg::SP, rs2, offset)
        }
        0b111 => {
            let offset = bits(half, 9, 7) << 6 | bits(half, 12, 10) << 3;
            store(Sd, Reg::SP, rs2, offset)
        }
        _ => Instruction::ILLEGAL,
    }
}

const fn funct3(half: u32) -> u32 {
    bits(half, 15, 13)
}

const fn immediate(opcode: Opcode, rd: Reg, rs1: Reg, imm: i32) -> Instruction {
    Instruction::new(opcode, rd, rs1, Reg::ZERO, imm)
}

const fn store(opcode: Opcode, base: Reg, value: Reg, offset: u32) -> Instruction {
    Instruction::new(opcode, Reg::ZERO, base, value, offset as i32)
}

/// A three-bit field, which names one of `x8` to `x15`.
const fn short_register(half: u32, low: u32) -> Reg {
    Reg(8 + bits(half, low + 2, low) as u8)
}

const fn six_bit_field(half: u32) -> u32 {
    bits(half, 12, 12) << 5 | bits(half, 6, 2)
}

const fn stack_adjustment(half: u32) -> i32 {
    let adjustment = bits(half, 12, 12) << 9
        | bits(half, 4, 3) << 7
        | bits(half, 5, 5) << 6
        | bits(half, 2, 2) << 5
        | bits(half, 6, 6) << 4;
    sign_extend(adjustment, 10)
}

const fn jump_offset(half: u32) -> i32 {
    let offset = bits(half, 12, 12) << 11
        | bits(half, 8, 8) << 10
        | bits(half, 10, 9) << 8
        | bits(half, 6, 6) << 7
        | bits(half, 7, 7) << 6
        | bits(half, 2, 2) << 5
        | bits(half, 11, 11) << 4
        | bits(half, 5, 3) << 1;
    sign_extend(offset, 12)
}

const fn branch_offset(half: u32) -> i32 {
    let offset = bits(half, 12, 12) << 8
        | bits(half, 6, 5) << 6
        | bits(half, 2, 2) << 5
        | bits(half, 11, 10) << 3
        | bits(half, 4, 3) << 1;
    sign_extend(offset, 9)
}
