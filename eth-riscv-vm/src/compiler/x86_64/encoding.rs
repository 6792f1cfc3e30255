//! The bytes of x86-64 instructions, in their shortest forms.
//!
//! An assembler macro cannot choose a form for a register that is picked at run time, and always
//! takes the longest. That costs a third more code, and a cycle for each `lea` on AMD's processors.

use super::Assembler;

/// A register, by its number in the instruction set.
pub(super) type Register = u8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Width {
    Byte,
    Word,
    Dword,
    Qword,
}

impl Width {
    pub(super) fn of(bytes: u8) -> Self {
        match bytes {
            1 => Self::Byte,
            2 => Self::Word,
            4 => Self::Dword,
            _ => Self::Qword,
        }
    }
}

/// The operand that may be a register or memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operand {
    Register(Register),
    /// At `base + (index << shift) + displacement`.
    Memory {
        base: Register,
        index: Option<(Register, u8)>,
        displacement: i32,
    },
}

impl Operand {
    pub(super) const fn at(base: Register, displacement: i32) -> Self {
        Self::Memory {
            base,
            index: None,
            displacement,
        }
    }

    pub(super) fn indexed(base: Register, index: Register, shift: u8, displacement: i32) -> Self {
        Self::Memory {
            base,
            index: Some((index, shift)),
            displacement,
        }
    }
}

/// The eight classic operations, by their number in an opcode.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Alu {
    Add = 0,
    Or = 1,
    Adc = 2,
    Sbb = 3,
    And = 4,
    Sub = 5,
    Xor = 6,
    Cmp = 7,
}

/// An instruction of BMI1 or BMI2: its opcode map, its implied prefix and its opcode.
#[derive(Clone, Copy)]
pub(super) struct Vex(u8, u8, u8);

pub(super) const ANDN: Vex = Vex(2, 0, 0xF2);
pub(super) const MULX: Vex = Vex(2, 3, 0xF6);
pub(super) const RORX: Vex = Vex(3, 3, 0xF0);
pub(super) const SARX: Vex = Vex(2, 2, 0xF7);
pub(super) const SHLX: Vex = Vex(2, 1, 0xF7);
pub(super) const SHRX: Vex = Vex(2, 3, 0xF7);

pub(super) const LEA: &[u8] = &[0x8D];
/// `mov register, operand`.
pub(super) const LOAD: &[u8] = &[0x8B];
/// `mov operand, register`, for all widths but a byte.
pub(super) const STORE: &[u8] = &[0x89];
pub(super) const TEST: &[u8] = &[0x85];

/// The low bits of `rsp` and `r12`, which as a base mean that a SIB byte follows.
const NEEDS_SIB: u8 = 4;
/// The low bits of `rbp` and `r13`, which as a base need a displacement.
const NEEDS_DISPLACEMENT: u8 = 5;

impl Assembler {
    pub(super) fn bytes(&mut self, bytes: &[u8]) {
        self.buffer.bytes.extend_from_slice(bytes);
    }

    pub(super) fn byte(&mut self, byte: u8) {
        self.buffer.bytes.push(byte);
    }

    /// `register` is an operand, or more of the opcode.
    pub(super) fn op(&mut self, width: Width, opcode: &[u8], register: Register, operand: Operand) {
        if width == Width::Word {
            self.byte(0x66);
        }
        let rex = u8::from(width == Width::Qword) << 3 | high_bits(register, operand);
        // Without a prefix, byte registers 4 to 7 are `ah` and its kin.
        if rex != 0 || width == Width::Byte {
            self.byte(0x40 | rex);
        }
        opcode.iter().for_each(|&byte| self.byte(byte));
        self.operands(register, operand);
    }

    pub(super) fn vex(
        &mut self,
        width: Width,
        Vex(map, prefix, opcode): Vex,
        register: Register,
        second: Register,
        operand: Operand,
    ) {
        let is_wide = u8::from(width == Width::Qword);
        let (first, second) = (!high_bits(register, operand) << 5, (!second & 15) << 3);
        self.bytes(&[0xC4, first | map, is_wide << 7 | second | prefix, opcode]);
        self.operands(register, operand);
    }

    /// `register = register op operand`.
    pub(super) fn alu(&mut self, alu: Alu, register: Register, operand: Operand) {
        self.op(Width::Qword, &[(alu as u8) << 3 | 3], register, operand);
    }

    /// `operand = operand op constant`.
    pub(super) fn alu_constant(&mut self, alu: Alu, operand: Operand, constant: i32) {
        match i8::try_from(constant) {
            Ok(short) => {
                self.op(Width::Qword, &[0x83], alu as u8, operand);
                self.byte(short as u8);
            }
            Err(_) => {
                self.op(Width::Qword, &[0x81], alu as u8, operand);
                self.bytes(&constant.to_le_bytes());
            }
        }
    }

    /// It keeps the flags, as `xor` would not.
    pub(super) fn set(&mut self, register: Register, constant: i64) {
        if let Ok(unsigned) = u32::try_from(constant) {
            self.short_op(Width::Dword, 0xB8, register);
            self.bytes(&unsigned.to_le_bytes());
        } else if let Ok(signed) = i32::try_from(constant) {
            self.write_constant(Width::Qword, Operand::Register(register), signed);
        } else {
            self.short_op(Width::Qword, 0xB8, register);
            self.bytes(&constant.to_le_bytes());
        }
    }

    pub(super) fn write_constant(&mut self, width: Width, operand: Operand, constant: i32) {
        let (opcode, len) = match width {
            Width::Byte => (0xC6, 1),
            Width::Word => (0xC7, 2),
            Width::Dword | Width::Qword => (0xC7, 4),
        };
        self.op(width, &[opcode], 0, operand);
        self.bytes(&constant.to_le_bytes()[..len]);
    }

    /// An instruction whose opcode holds its register.
    pub(super) fn short_op(&mut self, width: Width, opcode: u8, register: Register) {
        self.rex_for(width, register);
        self.byte(opcode | register & 7);
    }

    pub(super) fn rex_for(&mut self, width: Width, register: Register) {
        let rex = u8::from(width == Width::Qword) << 3 | register >> 3;
        if rex != 0 {
            self.byte(0x40 | rex);
        }
    }

    fn operands(&mut self, register: Register, operand: Operand) {
        let (base, index, displacement) = match operand {
            Operand::Register(other) => return self.byte(pack(3, register, other)),
            Operand::Memory {
                base,
                index,
                displacement,
            } => (base, index, displacement),
        };
        let mode = match i8::try_from(displacement) {
            Ok(0) if base & 7 != NEEDS_DISPLACEMENT => 0,
            Ok(_) => 1,
            Err(_) => 2,
        };
        if index.is_some() || base & 7 == NEEDS_SIB {
            let (index, shift) = index.unwrap_or((NEEDS_SIB, 0));
            self.bytes(&[pack(mode, register, NEEDS_SIB), pack(shift, index, base)]);
        } else {
            self.byte(pack(mode, register, base));
        }
        match mode {
            0 => {}
            1 => self.byte(displacement as u8),
            _ => self.bytes(&displacement.to_le_bytes()),
        }
    }
}

/// The fourth bit of each register, as a REX prefix orders them.
fn high_bits(register: Register, operand: Operand) -> u8 {
    let (base, index) = match operand {
        Operand::Register(base) => (base, 0),
        Operand::Memory { base, index, .. } => (base, index.map_or(0, |index| index.0)),
    };
    register >> 3 << 2 | index >> 3 << 1 | base >> 3
}

/// A ModRM or SIB byte.
fn pack(high: u8, middle: u8, low: u8) -> u8 {
    high << 6 | (middle & 7) << 3 | low & 7
}
