//! Lowers RISC-V's arithmetic to the few operations that back ends implement.

use super::builder::Builder;
use super::ir::{Binary, Relation, Unary, Value};
use crate::instruction::Atomic;
use crate::instruction::Opcode::{self, *};
use crate::interpreter;

const SIGN_EXTEND: Unary = Unary::SignExtend(4);
const ZERO_EXTEND: Unary = Unary::ZeroExtend(4);

impl Builder {
    /// The result of an arithmetic instruction. `b` is its second register or its immediate.
    pub(super) fn compute(&mut self, opcode: Opcode, a: Value, b: Value) -> Value {
        if let (Some(a), Some(b)) = (self.body.constant(a), self.body.constant(b)) {
            return self.constant(interpreter::evaluate(opcode, a as u64, b as u64) as i64);
        }
        match opcode {
            Add | Addi => self.binary(Binary::Add, a, b),
            Sub => self.binary(Binary::Subtract, a, b),
            And | Andi => self.binary(Binary::And, a, b),
            Or | Ori => self.binary(Binary::Or, a, b),
            Xor | Xori => self.binary(Binary::Xor, a, b),
            Andn => self.binary(Binary::AndNot, a, b),
            Orn => {
                let inverse = self.unary(Unary::Not, b);
                self.binary(Binary::Or, a, inverse)
            }
            Xnor => self.then(Binary::Xor, a, b, Unary::Not),
            Slt | Slti => self.compare(Relation::Less, a, b),
            Sltu | Sltiu => self.compare(Relation::Below, a, b),
            Min => self.extreme(Relation::Less, a, b, true),
            Max => self.extreme(Relation::Less, a, b, false),
            Minu => self.extreme(Relation::Below, a, b, true),
            Maxu => self.extreme(Relation::Below, a, b, false),

            Addw | Addiw => self.then(Binary::Add, a, b, SIGN_EXTEND),
            Subw => self.then(Binary::Subtract, a, b, SIGN_EXTEND),
            Mulw => self.then(Binary::Multiply, a, b, SIGN_EXTEND),
            Sh1add => self.binary(Binary::ShiftedAdd(1), a, b),
            Sh2add => self.binary(Binary::ShiftedAdd(2), a, b),
            Sh3add => self.binary(Binary::ShiftedAdd(3), a, b),
            AddUw => self.on_low_half(Add, a, b),
            Sh1addUw => self.on_low_half(Sh1add, a, b),
            Sh2addUw => self.on_low_half(Sh2add, a, b),
            Sh3addUw => self.on_low_half(Sh3add, a, b),
            SlliUw => self.on_low_half(Slli, a, b),

            SextB => self.unary(Unary::SignExtend(1), a),
            SextH => self.unary(Unary::SignExtend(2), a),
            ZextH => self.unary(Unary::ZeroExtend(2), a),
            Rev8 => self.unary(Unary::SwapBytes, a),
            Clz => self.unary(Unary::LeadingZeros, a),
            Ctz => self.unary(Unary::TrailingZeros, a),
            Cpop => self.unary(Unary::CountOnes, a),
            Cpopw => self.on_low_half(Cpop, a, b),
            Clzw => {
                let zeros = self.on_low_half(Clz, a, b);
                self.with_constant(Binary::Add, zeros, -32)
            }
            Ctzw => {
                let stopped = self.with_constant(Binary::Or, a, -1 << 32);
                self.unary(Unary::TrailingZeros, stopped)
            }
            OrcB => self.or_within_bytes(a),

            Mul | Mulh | Mulhu | Mulhsu | Div | Divu | Rem | Remu | Divw | Divuw | Remw | Remuw => {
                self.multiplicative(opcode, a, b)
            }
            _ => self.with_count(opcode, a, b),
        }
    }

    /// What an atomic instruction leaves in memory. For 32 bits, both operands are sign-extended.
    pub(super) fn combine(&mut self, atomic: Atomic, old: Value, operand: Value) -> Value {
        let opcode = match atomic {
            Atomic::LoadReserved => return old,
            Atomic::Swap | Atomic::StoreConditional => return operand,
            Atomic::Add => Add,
            Atomic::Xor => Xor,
            Atomic::Or => Or,
            Atomic::And => And,
            Atomic::Min => Min,
            Atomic::Max => Max,
            Atomic::Minu => Minu,
            Atomic::Maxu => Maxu,
        };
        self.compute(opcode, old, operand)
    }

    fn multiplicative(&mut self, opcode: Opcode, a: Value, b: Value) -> Value {
        let is_signed = matches!(opcode, Mulh | Div | Rem | Divw | Remw);
        let operation = match opcode {
            Mul => Binary::Multiply,
            Mulh | Mulhu | Mulhsu => Binary::MultiplyHigh { is_signed },
            Div | Divu | Divw | Divuw => Binary::Divide { is_signed },
            _ => Binary::Remainder { is_signed },
        };
        match opcode {
            // Read as unsigned, a negative `a` is 2^64 too large.
            Mulhsu => {
                let high = self.binary(operation, a, b);
                let sign = self.with_constant(Binary::ShiftRightSigned, a, 63);
                let excess = self.binary(Binary::And, sign, b);
                self.binary(Binary::Subtract, high, excess)
            }
            Divw | Divuw | Remw | Remuw => {
                let extend = if is_signed { SIGN_EXTEND } else { ZERO_EXTEND };
                let (a, b) = (self.unary(extend, a), self.unary(extend, b));
                self.then(operation, a, b, SIGN_EXTEND)
            }
            _ => self.binary(operation, a, b),
        }
    }

    /// Shifts, rotations and the instructions on single bits.
    fn with_count(&mut self, opcode: Opcode, a: Value, count: Value) -> Value {
        let is_word = matches!(
            opcode,
            Sllw | Slliw | Srlw | Srliw | Sraw | Sraiw | Rolw | Rorw | Roriw
        );
        let largest = if is_word { 31 } else { 63 };
        let count = match self.body.constant(count) {
            Some(count) => self.constant(count & largest),
            None if is_word && opcode != Srlw => self.with_constant(Binary::And, count, largest),
            None => count,
        };
        match opcode {
            Sll | Slli => self.binary(Binary::ShiftLeft, a, count),
            Srl | Srli => self.binary(Binary::ShiftRight, a, count),
            Sra | Srai => self.binary(Binary::ShiftRightSigned, a, count),
            Sllw | Slliw => self.then(Binary::ShiftLeft, a, count, SIGN_EXTEND),
            Srlw | Srliw => self.then(Binary::ShiftRight32, a, count, SIGN_EXTEND),
            Sraw | Sraiw => {
                let word = self.unary(SIGN_EXTEND, a);
                self.binary(Binary::ShiftRightSigned, word, count)
            }
            Ror | Rori | Rorw | Roriw => self.rotate_right(a, count, is_word),
            Rol | Rolw => {
                let count = self.compute(Sub, Value::ZERO, count);
                self.with_count(if is_word { Rorw } else { Ror }, a, count)
            }
            Bext | Bexti => {
                let shifted = self.binary(Binary::ShiftRight, a, count);
                self.with_constant(Binary::And, shifted, 1)
            }
            Bclr | Bclri | Binv | Binvi | Bset | Bseti => {
                let one = self.constant(1);
                let bit = self.compute(Sll, one, count);
                let operation = match opcode {
                    Bclr | Bclri => Andn,
                    Binv | Binvi => Xor,
                    _ => Or,
                };
                self.compute(operation, a, bit)
            }
            _ => unreachable!("the caller handles what is not arithmetic"),
        }
    }

    fn rotate_right(&mut self, a: Value, count: Value, is_word: bool) -> Value {
        if self.body.constant(count).is_some() {
            return match is_word {
                true => self.then(Binary::RotateRight32, a, count, SIGN_EXTEND),
                false => self.binary(Binary::RotateRight, a, count),
            };
        }
        let (right, left) = if is_word { (Srlw, Sllw) } else { (Srl, Sll) };
        let rest = self.compute(Sub, Value::ZERO, count);
        let (low, high) = (self.compute(right, a, count), self.compute(left, a, rest));
        self.binary(Binary::Or, low, high)
    }

    /// Adding 0x7F to a byte's low seven bits sets its top bit unless they are all zero.
    fn or_within_bytes(&mut self, a: Value) -> Value {
        const LOW_SEVEN: i64 = 0x7F7F_7F7F_7F7F_7F7F;
        let low = self.with_constant(Binary::And, a, LOW_SEVEN);
        let carried = self.with_constant(Binary::Add, low, LOW_SEVEN);
        let any = self.binary(Binary::Or, carried, a);
        let tops = self.with_constant(Binary::And, any, !LOW_SEVEN);
        let ones = self.with_constant(Binary::ShiftRight, tops, 7);
        self.with_constant(Binary::Multiply, ones, 0xFF)
    }

    fn extreme(&mut self, relation: Relation, a: Value, b: Value, is_least: bool) -> Value {
        let is_a_less = self.condition(relation, a, b);
        self.select(is_a_less.holding_if(is_least), a, b)
    }

    fn on_low_half(&mut self, opcode: Opcode, a: Value, b: Value) -> Value {
        let low = self.unary(ZERO_EXTEND, a);
        self.compute(opcode, low, b)
    }

    fn then(&mut self, first: Binary, a: Value, b: Value, second: Unary) -> Value {
        let result = self.binary(first, a, b);
        self.unary(second, result)
    }
}
