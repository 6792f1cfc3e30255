//! What the assembler macro cannot do alone: constants of any size, and conditions and labels that
//! are chosen at run time.

use super::{Assembler, Register, SCRATCH, ZERO};
use crate::compiler::block::Flag;
use crate::compiler::code::Label;
use dynasmrt::DynasmApi;
use dynasmrt::aarch64::encode_logical_immediate_64bit;

/// An addition or a comparison can hold a constant below this.
const IMMEDIATE_LIMIT: u64 = 1 << 12;

/// The jumps to a label, with a distance of zero.
pub(in crate::compiler) const B: u32 = 0x1400_0000;
pub(in crate::compiler) const BL: u32 = 0x9400_0000;
pub(in crate::compiler) const B_IF: u32 = 0x5400_0000;
pub(super) const CBZ: u32 = 0x3400_0000;

/// How many bytes back a conditional jump reaches.
const CONDITIONAL_REACH: usize = 1 << 20;

impl Assembler {
    /// It keeps the flags.
    pub(super) fn set(&mut self, to: Register, constant: i64) {
        let parts = [0, 16, 32, 48].map(|shift| (shift, u32::from((constant >> shift) as u16)));
        let count = |value| parts.iter().filter(|(_, part)| *part == value).count();
        // The first instruction fills the other three parts with zeros, or with ones.
        let filler = if count(0xFFFF) > count(0) { 0xFFFF } else { 0 };
        if count(filler) < 3 && is_bit_pattern(constant) {
            return emit!(self; orr XSP(to), xzr, constant as u64);
        }
        let mut needed = parts.into_iter().filter(|&(_, part)| part != filler);
        let (shift, part) = needed.next().unwrap_or((0, filler));
        match filler {
            0 => emit!(self; movz X(to), part, lsl shift),
            _ => emit!(self; movn X(to), part ^ filler, lsl shift),
        }
        for (shift, part) in needed {
            emit!(self; movk X(to), part, lsl shift);
        }
    }

    /// A register that holds the constant, until the scratch register is next used.
    pub(super) fn holding(&mut self, constant: i64) -> Register {
        if constant == 0 {
            return ZERO;
        }
        self.set(SCRATCH, constant);
        SCRATCH
    }

    /// It keeps the flags. `from` is not the scratch register.
    pub(super) fn add_constant(&mut self, to: Register, from: Register, constant: i64) {
        match (immediate(constant), constant < 0) {
            (Some(size), false) => emit!(self; add XSP(to), XSP(from), size),
            (Some(size), true) => emit!(self; sub XSP(to), XSP(from), size),
            (None, _) => {
                let constant = self.holding(constant);
                emit!(self; add X(to), X(from), X(constant));
            }
        }
    }

    /// Sets the flags. Adding the opposite of a negative constant sets them alike.
    pub(super) fn subtract_constant(&mut self, to: Register, from: Register, constant: i64) {
        match (immediate(constant), constant < 0) {
            (Some(size), false) => emit!(self; subs X(to), XSP(from), size),
            (Some(size), true) => emit!(self; adds X(to), XSP(from), size),
            (None, _) => {
                let constant = self.holding(constant);
                emit!(self; subs X(to), X(from), X(constant));
            }
        }
    }

    pub(super) fn select(&mut self, flag: Flag, to: Register, then: Register, otherwise: Register) {
        emit!(self; csel X(to), X(then), X(otherwise), eq);
        self.change_condition(flag);
    }

    pub(super) fn set_if(&mut self, flag: Flag, to: Register) {
        emit!(self; csinc X(to), xzr, xzr, eq);
        self.change_condition(flag.negated());
    }

    /// For the latest instruction, a conditional select that was emitted with `eq`, which is zero.
    fn change_condition(&mut self, flag: Flag) {
        let second_byte = self.buffer.len() - 3;
        self.buffer.bytes[second_byte] |= condition(flag) << 4;
    }

    pub(super) fn jump_with(&mut self, instruction: u32, label: Label) {
        self.buffer.refer_to(label);
        self.buffer.push_u32(instruction);
    }

    /// The targets that lie ahead are near. Those behind may be routines, at the start of the code.
    pub(in crate::compiler) fn jump_if(&mut self, flag: Flag, label: Label) {
        let distance = self
            .buffer
            .offset_of(label)
            .map(|it| self.buffer.len() - it);
        if distance.is_none_or(|distance| distance <= CONDITIONAL_REACH) {
            return self.jump_with(B_IF | u32::from(condition(flag)), label);
        }
        let skip = self.buffer.label();
        self.jump_if(flag.negated(), skip);
        self.jump_with(B, label);
        self.buffer.bind(skip);
    }
}

/// Puts a distance in bytes into a jump. `None` if it does not reach.
pub(in crate::compiler) fn with_distance(jump: u32, distance: i64) -> Option<u32> {
    let (bits, position) = if jump == B || jump == BL {
        (26, 0)
    } else {
        (19, 5)
    };
    let (instructions, reach) = (distance / 4, 1 << (bits - 1));
    let field = instructions as u32 & ((1 << bits) - 1);
    (-reach..reach)
        .contains(&instructions)
        .then_some(jump | field << position)
}

/// The constant's magnitude, if an addition or a comparison can hold it.
pub(super) fn immediate(constant: i64) -> Option<u32> {
    let magnitude = constant.unsigned_abs();
    (magnitude < IMMEDIATE_LIMIT).then_some(magnitude as u32)
}

/// Whether a logical instruction can hold the constant.
pub(super) fn is_bit_pattern(constant: i64) -> bool {
    encode_logical_immediate_64bit(constant as u64).is_some()
}

/// After a subtraction, the carry flag is set if it did *not* borrow.
fn condition(flag: Flag) -> u8 {
    match flag {
        Flag::Equal => 0,
        Flag::NotEqual => 1,
        Flag::AboveOrEqual | Flag::Carry => 2,
        Flag::Below | Flag::NoCarry => 3,
        Flag::Above => 8,
        Flag::BelowOrEqual => 9,
        Flag::GreaterOrEqual => 10,
        Flag::Less => 11,
        Flag::Greater => 12,
        Flag::LessOrEqual => 13,
    }
}
