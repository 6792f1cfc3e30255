//! Decodes 32-bit instructions.
//!
//! The opcode and the immediate are chosen by table lookups, not by branches, because a contract
//! could make the host mispredict every branch that depends on an instruction's bits.

use super::{bits, sign_extend};
use crate::Reg;
use crate::instruction::Opcode::{self, *};
use crate::instruction::{Atomic, Instruction};

/// `addi x0, x0, 0`
const NOP: u32 = 0x13;

/// The low two bits of every 32-bit instruction.
const UNCOMPRESSED: u32 = 0b11;

/// The opcode for each [`table_index`], or `None` where it depends on the register fields too.
static OPCODES: [Option<Opcode>; 1 << 15] = {
    let mut table = [None; _];
    let mut index = 0;
    while index < 1 << 15 {
        let word = word_at(index);
        if !depends_on_registers(word) {
            table[index as usize] = Some(opcode(word));
        }
        index += 1;
    }
    table
};

/// Packs the fields that select an opcode into 15 bits.
#[inline(always)]
const fn table_index(word: u32) -> usize {
    let funct7 = bits(word, 31, 25);
    let funct3 = bits(word, 14, 12);
    let major_opcode = bits(word, 6, 2);
    (funct7 << 8 | funct3 << 5 | major_opcode) as usize
}

/// The inverse of [`table_index`], with all register fields zero.
const fn word_at(index: u32) -> u32 {
    let funct7 = bits(index, 14, 8);
    let funct3 = bits(index, 7, 5);
    let major_opcode = bits(index, 4, 0);
    funct7 << 25 | funct3 << 12 | major_opcode << 2 | UNCOMPRESSED
}

/// Where an instruction keeps its immediate.
#[derive(Clone, Copy)]
enum Format {
    Plain,
    Store,
    Branch,
    Upper,
    Jump,
    Shift,
    Funct5,
}

const FORMATS: [Format; Opcode::ALL.len()] = {
    let mut table = [Format::Plain; _];
    let mut index = 0;
    while index < table.len() {
        table[index] = match Opcode::ALL[index] {
            Sb | Sh | Sw | Sd => Format::Store,
            Beq | Bne | Blt | Bge | Bltu | Bgeu => Format::Branch,
            Lui | Auipc => Format::Upper,
            Jal => Format::Jump,
            Slli | Srli | Srai | Slliw | Srliw | Sraiw | SlliUw | Rori | Roriw => Format::Shift,
            Bclri | Bexti | Binvi | Bseti => Format::Shift,
            AtomicW | AtomicD => Format::Funct5,
            _ => Format::Plain,
        };
        index += 1;
    }
    table
};

#[inline(always)]
pub(super) fn decode(word: u32) -> Instruction {
    let (opcode, word) = match OPCODES[table_index(word)] {
        Some(opcode) => (opcode, word),
        // With one hart, a fence has nothing to order. The specification says to ignore its other fields.
        None if is_fence(word) => (Addi, NOP),
        None => (opcode(word), word),
    };
    let rd = Reg(bits(word, 11, 7) as u8);
    let rs1 = Reg(bits(word, 19, 15) as u8);
    let rs2 = Reg(bits(word, 24, 20) as u8);
    let imm = immediate(word, FORMATS[opcode as usize]);
    Instruction::new(opcode, rd, rs1, rs2, imm)
}

/// Computes the immediate of every format and indexes the results. A `match` would branch.
#[inline(always)]
fn immediate(word: u32, format: Format) -> i32 {
    let plain = word as i32 >> 20;
    // A store has its low five bits where other instructions have `rd`.
    let store = (plain & !0b1_1111) | bits(word, 11, 7) as i32;
    let branch = branch_offset(word);
    let upper = (word & 0xFFFF_F000) as i32;
    let jump = jump_offset(word);
    let shift = bits(word, 25, 20) as i32;
    let funct5 = bits(word, 31, 27) as i32;
    // In the order of `Format`'s variants.
    let by_format = [plain, store, branch, upper, jump, shift, funct5];
    by_format[format as usize]
}

const fn is_fence(word: u32) -> bool {
    const FUNCT3_AND_OPCODE: u32 = 0x707F;
    const FENCE: u32 = 0b000_1111;
    word & FUNCT3_AND_OPCODE == FENCE
}

const fn depends_on_registers(word: u32) -> bool {
    let major_opcode = bits(word, 6, 0);
    let funct3 = bits(word, 14, 12);
    let funct7 = bits(word, 31, 25);
    is_fence(word)
        || matches!(
            (major_opcode, funct3, funct7),
            (0b001_0011 | 0b001_1011, 1, 0b011_0000) // `clz`, `ctz`, `cpop`, `sext`
                | (0b001_0011, 5, 0b001_0100 | 0b011_0101) // `orc.b`, `rev8`
                | (0b011_1011, 4, 0b000_0100) // `zext.h`
                | (0b010_1111, 2 | 3, 0b000_1000..=0b000_1011) // `lr`
                | (0b111_0011, 0, 0) // `ecall`, `ebreak`
        )
}

#[inline]
const fn opcode(word: u32) -> Opcode {
    let funct3 = bits(word, 14, 12) as usize;
    match bits(word, 6, 0) {
        0b011_0111 => Lui,
        0b001_0111 => Auipc,
        0b110_1111 => Jal,
        0b110_0111 if funct3 == 0 => Jalr,
        0b110_0011 => BRANCHES[funct3],
        0b000_0011 => LOADS[funct3],
        0b010_0011 => STORES[funct3],
        0b001_0011 => immediate_operation(funct3, word),
        0b001_1011 => immediate_word_operation(funct3, word),
        0b011_0011 => register_operation(funct3, word),
        0b011_1011 => register_word_operation(funct3, word),
        0b010_1111 => atomic(funct3, word),
        0b111_0011 if word == 0x0000_0073 => Ecall,
        0b111_0011 if word == 0x0010_0073 => Ebreak,
        _ => Illegal,
    }
}

const BRANCHES: [Opcode; 8] = [Beq, Bne, Illegal, Illegal, Blt, Bge, Bltu, Bgeu];
const LOADS: [Opcode; 8] = [Lb, Lh, Lw, Ld, Lbu, Lhu, Lwu, Illegal];
const STORES: [Opcode; 8] = [Sb, Sh, Sw, Sd, Illegal, Illegal, Illegal, Illegal];

fn jump_offset(word: u32) -> i32 {
    let offset = bits(word, 31, 31) << 20
        | bits(word, 19, 12) << 12
        | bits(word, 20, 20) << 11
        | bits(word, 30, 21) << 1;
    sign_extend(offset, 21)
}

fn branch_offset(word: u32) -> i32 {
    let offset = bits(word, 31, 31) << 12
        | bits(word, 7, 7) << 11
        | bits(word, 30, 25) << 5
        | bits(word, 11, 8) << 1;
    sign_extend(offset, 13)
}

const fn immediate_operation(funct3: usize, word: u32) -> Opcode {
    const PLAIN: [Opcode; 8] = [Addi, Illegal, Slti, Sltiu, Xori, Illegal, Ori, Andi];
    if funct3 != 1 && funct3 != 5 {
        return PLAIN[funct3];
    }
    let funct6 = bits(word, 31, 26);
    let shift_amount = bits(word, 25, 20);
    match (funct3, funct6, shift_amount) {
        (1, 0b00_0000, _) => Slli,
        (1, 0b00_1010, _) => Bseti,
        (1, 0b01_0010, _) => Bclri,
        (1, 0b01_1010, _) => Binvi,
        (1, 0b01_1000, 0) => Clz,
        (1, 0b01_1000, 1) => Ctz,
        (1, 0b01_1000, 2) => Cpop,
        (1, 0b01_1000, 4) => SextB,
        (1, 0b01_1000, 5) => SextH,
        (5, 0b00_0000, _) => Srli,
        (5, 0b01_0000, _) => Srai,
        (5, 0b01_0010, _) => Bexti,
        (5, 0b01_1000, _) => Rori,
        (5, 0b00_1010, 0b00_0111) => OrcB,
        (5, 0b01_1010, 0b11_1000) => Rev8,
        _ => Illegal,
    }
}

const fn immediate_word_operation(funct3: usize, word: u32) -> Opcode {
    let funct7 = bits(word, 31, 25);
    let shift_amount = bits(word, 24, 20);
    match (funct3, funct7, shift_amount) {
        (0, ..) => Addiw,
        (1, 0b000_0000, _) => Slliw,
        (1, 0b000_0100 | 0b000_0101, _) => SlliUw,
        (1, 0b011_0000, 0) => Clzw,
        (1, 0b011_0000, 1) => Ctzw,
        (1, 0b011_0000, 2) => Cpopw,
        (5, 0b000_0000, _) => Srliw,
        (5, 0b010_0000, _) => Sraiw,
        (5, 0b011_0000, _) => Roriw,
        _ => Illegal,
    }
}

const fn register_operation(funct3: usize, word: u32) -> Opcode {
    let funct7 = bits(word, 31, 25);
    match (funct7, funct3) {
        (0b000_0000, _) => [Add, Sll, Slt, Sltu, Xor, Srl, Or, And][funct3],
        (0b000_0001, _) => [Mul, Mulh, Mulhsu, Mulhu, Div, Divu, Rem, Remu][funct3],
        (0b000_0101, 4..) => [Min, Minu, Max, Maxu][funct3 - 4],
        (0b001_0000, 2) => Sh1add,
        (0b001_0000, 4) => Sh2add,
        (0b001_0000, 6) => Sh3add,
        (0b001_0100, 1) => Bset,
        (0b010_0000, 0) => Sub,
        (0b010_0000, 4..) => [Xnor, Sra, Orn, Andn][funct3 - 4],
        (0b010_0100, 1) => Bclr,
        (0b010_0100, 5) => Bext,
        (0b011_0000, 1) => Rol,
        (0b011_0000, 5) => Ror,
        (0b011_0100, 1) => Binv,
        _ => Illegal,
    }
}

const fn register_word_operation(funct3: usize, word: u32) -> Opcode {
    let funct7 = bits(word, 31, 25);
    let rs2 = bits(word, 24, 20);
    match (funct7, funct3) {
        (0b000_0000, 0) => Addw,
        (0b000_0000, 1) => Sllw,
        (0b000_0000, 5) => Srlw,
        (0b000_0001, 0) => Mulw,
        (0b000_0001, 4..) => [Divw, Divuw, Remw, Remuw][funct3 - 4],
        (0b000_0100, 0) => AddUw,
        (0b000_0100, 4) if rs2 == 0 => ZextH,
        (0b001_0000, 2) => Sh1addUw,
        (0b001_0000, 4) => Sh2addUw,
        (0b001_0000, 6) => Sh3addUw,
        (0b010_0000, 0) => Subw,
        (0b010_0000, 5) => Sraw,
        (0b011_0000, 1) => Rolw,
        (0b011_0000, 5) => Rorw,
        _ => Illegal,
    }
}

const fn atomic(funct3: usize, word: u32) -> Opcode {
    let operation = Atomic::from_funct5(bits(word, 31, 27));
    let rs2 = bits(word, 24, 20);
    match (operation, funct3) {
        (Some(Atomic::LoadReserved), _) if rs2 != 0 => Illegal,
        (Some(_), 2) => AtomicW,
        (Some(_), 3) => AtomicD,
        _ => Illegal,
    }
}

#[cfg(test)]
#[test]
fn the_table_leaves_out_no_field_that_counts() {
    for fields in 0..1 << 20 {
        let word = bits(fields, 19, 8) << 20 | bits(fields, 7, 5) << 12 | bits(fields, 4, 0) << 2;
        for word in [word | 3, word | 3 | 1 << 7, word | 3 | 1 << 15] {
            assert!(
                is_fence(word) || decode(word).opcode == opcode(word),
                "{word:#010x}"
            );
        }
    }
}
