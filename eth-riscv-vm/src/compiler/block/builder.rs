//! Adds pure nodes to a block, simplifying each and reusing an equal one.

use super::ir::{Binary, Body, Condition, Node, Relation, Unary, Value};
use std::hash::{Hash, Hasher};

/// The table of recent nodes forgets on a collision, so no program can make lookups slow.
const TABLE_BITS: u32 = 11;

/// What ends each of RISC-V's 32-bit instructions.
const WORD: Unary = Unary::SignExtend(4);

pub(super) struct Builder {
    pub(super) body: Body,
    recent: Box<[Value; 1 << TABLE_BITS]>,
}

impl Builder {
    pub(super) fn new() -> Self {
        Self {
            body: Body::new(),
            recent: Box::new([Value::ZERO; _]),
        }
    }

    /// An entry left by an earlier block does no harm, since the node is compared.
    pub(super) fn find(&self, node: Node) -> Option<Value> {
        let value = self.recent[slot_of(node)];
        (self.body.nodes.get(value.index()) == Some(&node)).then_some(value)
    }

    fn intern(&mut self, node: Node, width: u8) -> Value {
        self.find(node).unwrap_or_else(|| {
            let value = self.body.push(node, width);
            self.recent[slot_of(node)] = value;
            value
        })
    }

    fn width(&self, value: Value) -> u8 {
        self.body.notes(value).width
    }

    fn is_sign_extended(&self, value: Value) -> bool {
        self.width(value) < 32 || self.body.notes(value).is_sign_extended
    }

    /// `value`, after noting that it is sign-extended if `is_so`.
    pub(super) fn sign_extended_if(&mut self, is_so: bool, value: Value) -> Value {
        self.body.notes[value.index()].is_sign_extended |= is_so;
        value
    }

    pub(super) fn constant(&mut self, constant: i64) -> Value {
        if constant == 0 {
            return Value::ZERO;
        }
        let width = 64 - constant.leading_zeros() as u8;
        let value = self.intern(Node::Constant(constant), width);
        self.sign_extended_if(i32::try_from(constant).is_ok(), value)
    }

    pub(super) fn unary(&mut self, operation: Unary, a: Value) -> Value {
        use Unary::*;
        let width = match (operation, self.body.node(a)) {
            (ZeroExtend(bytes), _) if self.width(a) <= 8 * bytes => return a,
            (SignExtend(bytes), _) if self.width(a) < 8 * bytes => return a,
            (SignExtend(4), _) if self.is_sign_extended(a) => return a,
            (Not, Node::Constant(constant)) => return self.constant(!constant),
            (ZeroExtend(bytes), _) => 8 * bytes,
            (LeadingZeros | TrailingZeros | CountOnes, _) => 7,
            _ => 64,
        };
        let is_extended =
            matches!(operation, SignExtend(_)) || operation == Not && self.is_sign_extended(a);
        let value = self.intern(Node::Unary(operation, a), width);
        self.sign_extended_if(is_extended, value)
    }

    pub(super) fn with_constant(&mut self, operation: Binary, a: Value, constant: i64) -> Value {
        let b = self.constant(constant);
        self.binary(operation, a, b)
    }

    pub(super) fn binary(&mut self, operation: Binary, mut a: Value, mut b: Value) -> Value {
        use Binary::*;
        // One order, with a constant last, lets equal nodes be found.
        let rank = |value| (self.body.constant(value).is_some(), value);
        if operation.commutes() && rank(a) > rank(b) {
            (a, b) = (b, a);
        }
        if let Some(simpler) = self.simplified(operation, a, b) {
            return simpler;
        }
        let is_extended = match operation {
            And | AndNot | Or | Xor => self.is_sign_extended(a) && self.is_sign_extended(b),
            ShiftRightSigned => self.is_sign_extended(a),
            _ => false,
        };
        let value = self.intern(
            Node::Binary(operation, a, b),
            self.width_of(operation, a, b),
        );
        let high = MultiplyHigh { is_signed: false };
        if operation == Multiply || operation == high {
            let other = if operation == high { Multiply } else { high };
            if let Some(other) = self.find(Node::Binary(other, a, b))
                && self.body.notes(other).other_half.is_none()
                && self.body.notes(value).other_half.is_none()
            {
                self.body.notes[value.index()].other_half = Some(other);
                self.body.notes[other.index()].other_half = Some(value);
            }
        }
        self.sign_extended_if(is_extended, value)
    }

    fn simplified(&mut self, operation: Binary, a: Value, b: Value) -> Option<Value> {
        use Binary::*;
        let is_shift = matches!(
            operation,
            ShiftLeft | ShiftRight | ShiftRightSigned | RotateRight
        );
        Some(match (operation, self.body.constant(b)) {
            (Add | Subtract | Or | Xor | AndNot, Some(0)) | (Multiply, Some(1)) => a,
            (_, Some(0)) if is_shift => a,
            (Multiply | MultiplyHigh { .. } | And, Some(0)) => Value::ZERO,
            (ShiftRight32 | RotateRight32, Some(0)) => self.unary(Unary::ZeroExtend(4), a),
            (And, Some(mask)) if u32::from(self.width(a)) <= mask.trailing_ones() => a,
            (And, Some(0xFF)) => self.unary(Unary::ZeroExtend(1), a),
            (And, Some(0xFFFF)) => self.unary(Unary::ZeroExtend(2), a),
            (And, Some(0xFFFF_FFFF)) => self.unary(Unary::ZeroExtend(4), a),
            (Xor, Some(-1)) => self.unary(Unary::Not, a),
            (Subtract, Some(constant)) => self.with_constant(Add, a, constant.wrapping_neg()),
            (ShiftRightSigned, Some(_)) if self.is_mask(a) => a,
            (And | Or, _) if a == b => a,
            (Xor | Subtract | AndNot, _) if a == b => Value::ZERO,
            // One extension of the result does for two of the operands.
            (And | AndNot | Or | Xor, _)
                if let [Node::Unary(WORD, x), Node::Unary(WORD, y)] =
                    [a, b].map(|it| self.body.node(it)) =>
            {
                let low = self.binary(operation, x, y);
                self.unary(WORD, low)
            }
            (And, _) if self.carry_implies(a, b) => a,
            (And, _) if self.carry_implies(b, a) => b,
            _ => return None,
        })
    }

    /// Whether it is the negation of a bit: all zeros or all ones.
    fn is_mask(&self, value: Value) -> bool {
        matches!(self.body.node(value), Node::Binary(Binary::Subtract, Value::ZERO, bit) if self.body.is_bit(bit))
    }

    /// Adding a bit can carry only if the bit is set.
    fn carry_implies(&self, carry: Value, bit: Value) -> bool {
        matches!(self.body.node(carry), Node::CarryOut(sum) if self.body.is_bit(bit)
            && self.body.node(sum).operands().any(|term| term == bit))
    }

    fn width_of(&self, operation: Binary, a: Value, b: Value) -> u8 {
        use Binary::*;
        let (first, second) = (self.width(a), self.width(b));
        let count = self.body.constant(b).map(|count| count as u8 % 64);
        let width = match operation {
            Add => first.max(second) + 1,
            ShiftedAdd(shift) => (first + shift).max(second) + 1,
            And => first.min(second),
            AndNot => first,
            Or | Xor => first.max(second),
            Multiply => first + second,
            ShiftLeft => count.map_or(64, |count| first + count),
            ShiftRight => first.saturating_sub(count.unwrap_or(0)),
            ShiftRight32 => first.min(32).saturating_sub(count.unwrap_or(0) % 32),
            RotateRight32 => 32,
            _ => 64,
        };
        width.min(64)
    }

    /// 1 if the relation holds, and otherwise 0.
    pub(super) fn compare(&mut self, relation: Relation, a: Value, b: Value) -> Value {
        if relation == Relation::Below {
            // A sum is below one of its terms exactly if it wrapped.
            if let Node::Binary(Binary::Add, x, y) = self.body.node(a)
                && (b == x || b == y)
            {
                return self.body.carry_of(a);
            }
            if a == Value::ZERO && self.body.is_bit(b) {
                return b;
            }
            if b == Value::ZERO {
                return Value::ZERO;
            }
        }
        self.intern(Node::Compare(relation, a, b), 1)
    }

    pub(super) fn condition(&mut self, relation: Relation, a: Value, b: Value) -> Condition {
        if relation == Relation::Equal && b == Value::ZERO && self.body.is_bit(a) {
            return Condition {
                bit: a,
                is_set: false,
            };
        }
        Condition {
            bit: self.compare(relation, a, b),
            is_set: true,
        }
    }

    pub(super) fn select(&mut self, condition: Condition, then: Value, otherwise: Value) -> Value {
        if then == otherwise {
            return then;
        }
        let (if_set, if_clear) = match condition.is_set {
            true => (then, otherwise),
            false => (otherwise, then),
        };
        let node = Node::Select {
            bit: condition.bit,
            if_set,
            if_clear,
        };
        let is_extended = self.is_sign_extended(then) && self.is_sign_extended(otherwise);
        let value = self.intern(node, self.width(then).max(self.width(otherwise)));
        self.sign_extended_if(is_extended, value)
    }
}

fn slot_of(node: Node) -> usize {
    let mut hasher = Mixer(0);
    node.hash(&mut hasher);
    (hasher.finish() >> (64 - TABLE_BITS)) as usize
}

/// Fibonacci hashing, a field at a time.
struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            let mut word = [0; 8];
            word[..chunk.len()].copy_from_slice(chunk);
            let mixed = self.0.rotate_left(23) ^ u64::from_le_bytes(word);
            self.0 = mixed.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        }
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
