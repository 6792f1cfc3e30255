//! Instruction selection for arithmetic and comparisons.

use super::encoding::{immediate, is_bit_pattern};
use super::{Assembler, FUEL, Register, SCRATCH, ZERO, memory, register};
use crate::compiler::block::{Allocator, Binary, Computation, Flag, Sum, Unary, Value};

pub(in crate::compiler) fn compute(allocator: &mut Allocator, computation: Computation) {
    match computation {
        Computation::Unary { operation, to, a } => {
            let (a, to) = (operand(allocator, a), register(allocator.define(to)));
            allocator.code().unary(operation, to, a);
        }
        Computation::Binary {
            operation,
            to,
            a,
            b,
        } => binary(allocator, operation, to, a, b),
        Computation::Sum {
            kind,
            to,
            a,
            b,
            carry,
        } => sum(allocator, kind, to, [a, b], carry),
        Computation::Product { low, high, a, b } => {
            let (a, b) = (operand(allocator, a), operand(allocator, b));
            let low = register(allocator.define_apart(low));
            let high = register(allocator.define(high));
            emit!(allocator.code(); mul X(low), X(a), X(b); umulh X(high), X(a), X(b));
        }
        Computation::Compare { a, b } => match small_constant(allocator, b) {
            Some(constant) => {
                let a = register(allocator.host(a));
                allocator.code().subtract_constant(ZERO, a, constant);
            }
            None => {
                let (a, b) = (operand(allocator, a), operand(allocator, b));
                emit!(allocator.code(); cmp X(a), X(b));
            }
        },
        Computation::SetIf { flag, to } => {
            let to = register(allocator.define(to));
            allocator.code().set_if(flag, to);
        }
        Computation::Select {
            flag,
            to,
            then,
            otherwise,
        } => {
            let [to, then, otherwise] = three(allocator, to, then, otherwise);
            allocator.code().select(flag, to, then, otherwise);
        }
        Computation::RefundIf { flag, amount } => {
            allocator.code().add_constant(SCRATCH, FUEL, amount.into());
            allocator.code().select(flag, FUEL, SCRATCH, FUEL);
        }
        Computation::Load {
            to,
            address,
            is_signed,
        } => {
            memory::load(allocator, to, address, is_signed);
        }
        Computation::Store { address, value } => memory::store(allocator, address, value),
        Computation::Guard { bounds, exit } => memory::guard(allocator, bounds, exit),
    }
}

/// A register for an operand, in an instruction that has the zero register.
pub(super) fn operand(allocator: &mut Allocator, value: Value) -> Register {
    match value {
        Value::ZERO => ZERO,
        _ => register(allocator.host(value)),
    }
}

/// The registers of a result and of its two operands.
fn three(allocator: &mut Allocator, to: Value, a: Value, b: Value) -> [Register; 3] {
    let (a, b) = (operand(allocator, a), operand(allocator, b));
    [register(allocator.define(to)), a, b]
}

fn small_constant(allocator: &Allocator, value: Value) -> Option<i64> {
    allocator
        .constant(value)
        .filter(|&it| immediate(it).is_some())
}

fn sum(allocator: &mut Allocator, kind: Sum, to: Value, [a, b]: [Value; 2], carry: Option<Flag>) {
    let ([to, a, b], code) = (three(allocator, to, a, b), allocator.code());
    // A carry is a set flag, and a borrow a clear one. To use one as the other, invert the flag.
    if let (Sum::Add, Some(Flag::Below)) | (Sum::Subtract, Some(Flag::Carry)) = (kind, carry) {
        emit!(code; cset X(SCRATCH), lo; cmp XSP(SCRATCH), 1);
    }
    match (kind, carry) {
        (Sum::Add, None) => emit!(code; adds X(to), X(a), X(b)),
        (Sum::Add, Some(_)) => emit!(code; adcs X(to), X(a), X(b)),
        (Sum::Subtract, None) => emit!(code; subs X(to), X(a), X(b)),
        (Sum::Subtract, Some(_)) => emit!(code; sbcs X(to), X(a), X(b)),
    }
}

fn binary(allocator: &mut Allocator, operation: Binary, to: Value, a: Value, b: Value) {
    match allocator
        .constant(b)
        .filter(|&constant| can_hold(operation, constant))
    {
        Some(constant) => {
            let (a, to) = (register(allocator.host(a)), register(allocator.define(to)));
            allocator.code().with_constant(operation, to, a, constant);
        }
        None => {
            let [to, a, b] = three(allocator, to, a, b);
            allocator.code().with_registers(operation, to, a, b);
        }
    }
}

/// Whether the operation has a form with this constant as its second operand.
fn can_hold(operation: Binary, constant: i64) -> bool {
    use Binary::*;
    match operation {
        Add => immediate(constant).is_some(),
        And | Or | Xor => is_bit_pattern(constant),
        AndNot => is_bit_pattern(!constant),
        ShiftLeft | ShiftRight | ShiftRightSigned | RotateRight => (0..64).contains(&constant),
        ShiftRight32 | RotateRight32 => (0..32).contains(&constant),
        _ => false,
    }
}

impl Assembler {
    fn unary(&mut self, operation: Unary, to: Register, a: Register) {
        match operation {
            Unary::Not => emit!(self; mvn X(to), X(a)),
            Unary::SignExtend(1) => emit!(self; sxtb X(to), W(a)),
            Unary::SignExtend(2) => emit!(self; sxth X(to), W(a)),
            Unary::SignExtend(_) => emit!(self; sxtw X(to), W(a)),
            Unary::ZeroExtend(1) => emit!(self; uxtb W(to), W(a)),
            Unary::ZeroExtend(2) => emit!(self; uxth W(to), W(a)),
            Unary::ZeroExtend(_) => emit!(self; mov W(to), W(a)),
            Unary::LeadingZeros => emit!(self; clz X(to), X(a)),
            Unary::TrailingZeros => emit!(self; rbit X(to), X(a); clz X(to), X(to)),
            Unary::SwapBytes => emit!(self; rev X(to), X(a)),
            Unary::CountOnes => {
                emit!(self; fmov d0, X(a); cnt v0.b8, v0.b8; addv b0, v0.b8; fmov W(to), s0);
            }
        }
    }

    fn with_constant(&mut self, operation: Binary, to: Register, a: Register, constant: i64) {
        let (pattern, count) = (constant as u64, constant as u32);
        match operation {
            Binary::Add => self.add_constant(to, a, constant),
            Binary::And => emit!(self; and XSP(to), X(a), pattern),
            Binary::AndNot => emit!(self; and XSP(to), X(a), !pattern),
            Binary::Or => emit!(self; orr XSP(to), X(a), pattern),
            Binary::Xor => emit!(self; eor XSP(to), X(a), pattern),
            Binary::ShiftLeft => emit!(self; lsl X(to), X(a), count),
            Binary::ShiftRight => emit!(self; lsr X(to), X(a), count),
            Binary::ShiftRightSigned => emit!(self; asr X(to), X(a), count),
            Binary::ShiftRight32 => emit!(self; lsr W(to), W(a), count),
            Binary::RotateRight => emit!(self; ror X(to), X(a), count),
            Binary::RotateRight32 => emit!(self; ror W(to), W(a), count),
            _ => unreachable!("`can_hold` allows no other"),
        }
    }

    fn with_registers(&mut self, operation: Binary, to: Register, a: Register, b: Register) {
        match operation {
            Binary::Add => emit!(self; add X(to), X(a), X(b)),
            Binary::Subtract => emit!(self; sub X(to), X(a), X(b)),
            Binary::ShiftedAdd(shift) => emit!(self; add X(to), X(b), X(a), lsl u32::from(shift)),
            Binary::And => emit!(self; and X(to), X(a), X(b)),
            Binary::AndNot => emit!(self; bic X(to), X(a), X(b)),
            Binary::Or => emit!(self; orr X(to), X(a), X(b)),
            Binary::Xor => emit!(self; eor X(to), X(a), X(b)),
            Binary::Multiply => emit!(self; mul X(to), X(a), X(b)),
            Binary::MultiplyHigh { is_signed: false } => emit!(self; umulh X(to), X(a), X(b)),
            Binary::MultiplyHigh { is_signed: true } => emit!(self; smulh X(to), X(a), X(b)),
            Binary::ShiftLeft => emit!(self; lsl X(to), X(a), X(b)),
            Binary::ShiftRight => emit!(self; lsr X(to), X(a), X(b)),
            Binary::ShiftRightSigned => emit!(self; asr X(to), X(a), X(b)),
            Binary::ShiftRight32 => emit!(self; lsr W(to), W(a), W(b)),
            Binary::RotateRight => emit!(self; ror X(to), X(a), X(b)),
            Binary::RotateRight32 => emit!(self; ror W(to), W(a), W(b)),
            // Division by zero gives zero here, and all ones in RISC-V. The other results agree.
            Binary::Divide { is_signed } => {
                self.divide(a, b, is_signed);
                emit!(self; cmp X(b), xzr; csinv X(to), X(SCRATCH), xzr, ne);
            }
            Binary::Remainder { is_signed } => {
                self.divide(a, b, is_signed);
                emit!(self; msub X(to), X(SCRATCH), X(b), X(a));
            }
        }
    }

    /// Leaves the quotient in the scratch register.
    fn divide(&mut self, a: Register, b: Register, is_signed: bool) {
        match is_signed {
            true => emit!(self; sdiv X(SCRATCH), X(a), X(b)),
            false => emit!(self; udiv X(SCRATCH), X(a), X(b)),
        }
    }
}
