//! Instructions before they have addresses, and their encodings.

use super::encodings::{ARITHMETIC, Encoding, JUMPS, MEMORY, instance};
use super::registers::{Register, SP, ZERO};
use std::{collections::HashMap, fmt, sync::LazyLock};

const SYSTEM: &[Encoding] = &[
    ("ecall", 0x0000_0073, u32::MAX),
    ("ebreak", 0x0010_0073, u32::MAX),
    ("unimp", 0xC000_1073, u32::MAX),
];

#[derive(Clone, Copy)]
pub(super) struct Label(pub(super) usize);

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "@{}", self.0)
    }
}

#[derive(Clone, Copy)]
pub(super) enum Item {
    Instruction(Instruction),
    Label(Label),
    /// What lies between these two is moved out of line.
    ColdStart,
    ColdEnd,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    TwoRegisters,
    Immediate,
    Upper,
    Load,
    Store,
    Atomic,
    Branch,
    Jal,
    Jalr,
    System,
}

#[derive(Clone, Copy)]
pub(super) struct Instruction {
    pub(super) encoding: Encoding,
    pub(super) rd: Register,
    pub(super) rs1: Register,
    pub(super) rs2: Register,
    pub(super) imm: i64,
    /// What the linker makes the immediate from.
    pub(super) target: Option<Label>,
}

impl Instruction {
    /// With every operand zero.
    pub(super) fn named(name: &str) -> Self {
        static BY_NAME: LazyLock<HashMap<&str, Encoding>> = LazyLock::new(|| {
            let all = [ARITHMETIC, MEMORY, JUMPS, SYSTEM].concat();
            all.into_iter().map(|it| (it.0, it)).collect()
        });
        Self {
            encoding: *BY_NAME.get(name).unwrap_or_else(|| panic!("no `{name}`")),
            rd: ZERO,
            rs1: ZERO,
            rs2: ZERO,
            imm: 0,
            target: None,
        }
    }

    pub(super) fn name(&self) -> &'static str {
        self.encoding.0
    }

    pub(super) fn format(&self) -> Format {
        match self.encoding.1 & 0x7F {
            0x33 | 0x3B => Format::TwoRegisters,
            0x13 | 0x1B => Format::Immediate,
            0x37 | 0x17 => Format::Upper,
            0x03 => Format::Load,
            0x23 => Format::Store,
            0x2F => Format::Atomic,
            0x63 => Format::Branch,
            0x6F => Format::Jal,
            0x67 => Format::Jalr,
            _ => Format::System,
        }
    }

    pub(super) fn word(&self) -> u32 {
        let [rd, rs1, rs2] = [(self.rd, 7), (self.rs1, 15), (self.rs2, 20)]
            .map(|(register, low)| u32::from(register.0) << low);
        let imm = |low: u32, len: u32, to: u32| ((self.imm >> low) as u32 & !(!0 << len)) << to;
        let operands = match self.format() {
            Format::TwoRegisters | Format::Atomic => rd | rs1 | rs2,
            Format::Immediate | Format::Load | Format::Jalr => rd | rs1 | imm(0, 12, 20),
            Format::Upper => rd | imm(0, 20, 12),
            Format::Store => rs1 | rs2 | imm(0, 5, 7) | imm(5, 7, 25),
            Format::Branch => {
                rs1 | rs2 | imm(1, 4, 8) | imm(5, 6, 25) | imm(11, 1, 7) | imm(12, 1, 31)
            }
            Format::Jal => rd | imm(1, 10, 21) | imm(11, 1, 20) | imm(12, 8, 12) | imm(20, 1, 31),
            Format::System => 0,
        };
        instance(self.encoding, operands)
    }

    /// The two-byte form, for the commonest instructions that have one.
    pub(super) fn compressed(&self) -> Option<u16> {
        let Self { rd, rs1, rs2, .. } = *self;
        let imm = |low: u32, len: u32, to: u32| ((self.imm >> low) as u16 & !(!0 << len)) << to;
        let high = |register: Register| u16::from(register.0) << 7;
        let low = |register: Register| u16::from(register.0) << 2;
        let with_six_bits = high(rd) | imm(0, 5, 2) | imm(5, 1, 12);
        let is_small = (-32..32).contains(&self.imm);
        let is_stack_slot = rs1 == SP && self.imm & !0x1F8 == 0;
        Some(match self.name() {
            _ if self.target.is_some() => return None,
            "addi" if rd == rs1 && is_small => 0x0001 | with_six_bits,
            "addi" if rs1 == ZERO && is_small => 0x4001 | with_six_bits,
            "addi" if rs1 != ZERO && self.imm == 0 => 0x8002 | high(rd) | low(rs1),
            "addiw" if rd == rs1 && rd != ZERO && is_small => 0x2001 | with_six_bits,
            "slli" if rd == rs1 => 0x0002 | with_six_bits,
            "add" if rd == rs1 && rs2 != ZERO => 0x9002 | high(rd) | low(rs2),
            "ld" if is_stack_slot && rd != ZERO => 0x6002 | with_six_bits | imm(6, 3, 2),
            "sd" if is_stack_slot => 0xE002 | low(rs2) | imm(3, 3, 10) | imm(6, 3, 7),
            "jalr" if rd.0 < 2 && rs1 != ZERO && self.imm == 0 => {
                0x8002 | u16::from(rd.0) << 12 | high(rs1)
            }
            _ => return None,
        })
    }
}
