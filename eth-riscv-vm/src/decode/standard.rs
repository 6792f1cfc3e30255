//! 32-bit encodings. Most are looked up: a contract could make each branch here a misprediction.

use super::{bits, sign_extend};
use crate::Reg;
use crate::instruction::Opcode::{self, *};
use crate::instruction::{Atomic, Instruction};

/// A `nop`.
const NOTHING: u32 = 0x13;

/// By `funct7`, `funct3` and the major opcode. `None` where the register fields count too.
static OPCODES: [Option<Opcode>; 1 << 15] = {
    let mut table = [None; _];
    let mut index = 0;
    while index < 1 << 15 {
        let word = bits(index, 14, 8) << 25 | bits(index, 7, 5) << 12 | bits(index, 4, 0) << 2 | 3;
        if !depends_on_registers(word) {
            table[index as usize] = Some(opcode(word));
        }
        index += 1;
    }
    table
};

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
    let index = bits(word, 31, 25) << 8 | bits(word, 14, 12) << 5 | bits(word, 6, 2);
    let (opcode, word) = match OPCODES[index as usize] {
        Some(opcode) => (opcode, word),
        // One hart has nothing to order. The specification has us ignore a fence's other fields.
        None if is_fence(word) => (Addi, NOTHING),
        None => (opcode(word), word),
    };
    // In the order of `Format`.
    let immediates = [
        word as i32 >> 20,
        (word as i32 >> 20 & !31) | bits(word, 11, 7) as i32,
        branch_offset(word),
        (word & 0xFFFF_F000) as i32,
        jump_offset(word),
        bits(word, 25, 20) as i32,
        bits(word, 31, 27) as i32,
    ];
    let imm = immediates[FORMATS[opcode as usize] as usize];
    let register = |low| Reg(bits(word, low + 4, low) as u8);
    Instruction::new(opcode, register(7), register(15), register(20), imm)
}

const fn is_fence(word: u32) -> bool {
    word & 0x707F == 0b000_1111
}

const fn depends_on_registers(word: u32) -> bool {
    let fields = (bits(word, 6, 0), bits(word, 14, 12), bits(word, 31, 25));
    is_fence(word)
        || matches!(
            fields,
            (0b001_0011 | 0b001_1011, 1, 0b011_0000) // `clz` and its like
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
    match (funct3, bits(word, 31, 26), bits(word, 25, 20)) {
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
    match (funct3, bits(word, 31, 25), bits(word, 24, 20)) {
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
    match (bits(word, 31, 25), funct3) {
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
    match (bits(word, 31, 25), funct3) {
        (0b000_0000, 0) => Addw,
        (0b000_0000, 1) => Sllw,
        (0b000_0000, 5) => Srlw,
        (0b000_0001, 0) => Mulw,
        (0b000_0001, 4..) => [Divw, Divuw, Remw, Remuw][funct3 - 4],
        (0b000_0100, 0) => AddUw,
        (0b000_0100, 4) if bits(word, 24, 20) == 0 => ZextH,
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
    match (Atomic::from_funct5(bits(word, 31, 27)), funct3) {
        (Some(Atomic::LoadReserved), _) if bits(word, 24, 20) != 0 => Illegal,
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
