//! Turns scheduled nodes into operations, keeping track of which bit the processor's flags hold.
//!
//! A comparison or a carry gets a register only if it is read as a number, or if it is needed after
//! the flags have changed and cannot be had by comparing again.

use super::ir::{Binary, Body, Condition, Ending, Node, Relation, Sum, Value};
use super::operation::{Computation, Flag, Operation};

/// How a block's branch is decided.
#[derive(Clone, Copy)]
pub(super) struct Decision {
    pub(super) flag: Flag,
    /// A comparison to make after the registers are in place, so that it fuses with the jump.
    pub(super) comparison: Option<Computation>,
}

#[derive(Clone, Copy, Default)]
struct Bit {
    is_read_as_number: bool,
    is_in_register: bool,
    /// For a carry, the index of the room for its `SetIf`, and the flag to test there.
    room: Option<(u32, Flag)>,
}

/// Kept between blocks for its allocations.
#[derive(Default)]
pub(super) struct Lowering {
    pub(super) operations: Vec<Operation>,
    bits: Vec<Bit>,
    /// The bit that the flags hold, and the test that finds it set.
    held: Option<(Value, Flag)>,
}

impl Lowering {
    pub(super) fn lower(&mut self, body: &Body, order: &[Value]) -> Option<Decision> {
        self.operations.clear();
        self.bits.clear();
        self.bits.resize(body.nodes.len(), Bit::default());
        self.held = None;
        let target = match body.ending {
            Ending::Target(target) => Some(target),
            _ => None,
        };
        let numbers = order.iter().flat_map(|&value| body.node(value).numbers());
        let states = body.states.iter().chain([&body.last]).flatten();
        for value in numbers.chain(states.copied()).chain(target) {
            self.bits[value.index()].is_read_as_number = true;
        }

        for &value in order {
            self.lower_node(body, value);
        }
        let Ending::Branch(condition) = body.ending else {
            return None;
        };
        let before = self.operations.len();
        let flag = self.flag_for(body, condition);
        let is_kept = |value| body.constant(value).is_some() || body.last.contains(&value);
        let comparison = match self.operations[before..] {
            [Operation::Compute(compare @ Computation::Compare { a, b })]
                if is_kept(a) && is_kept(b) =>
            {
                self.operations.pop();
                Some(compare)
            }
            _ => None,
        };
        Some(Decision { flag, comparison })
    }

    fn lower_node(&mut self, body: &Body, to: Value) {
        let notes = body.notes(to);
        let is_live = |value: &Value| body.notes(*value).uses > 0;
        match body.node(to) {
            Node::AtStart | Node::Constant(_) | Node::Same(_) | Node::CarryOut(_) => {}
            Node::Compare(..) if self.bits[to.index()].is_read_as_number => {
                self.put_in_register(body, to);
            }
            Node::Compare(..) => {}
            Node::Unary(operation, a) => self.compute(Computation::Unary { operation, to, a }),
            Node::Binary(Binary::Add, a, b) if notes.carry.is_some_and(|it| is_live(&it)) => {
                self.sum(body, to, Sum::Add, [a, b], None);
            }
            Node::Binary(operation, a, b) => self.compute(match notes.other_half.filter(is_live) {
                Some(high) if operation == Binary::Multiply => Computation::Product {
                    low: to,
                    high,
                    a,
                    b,
                },
                Some(low) => Computation::Product {
                    low,
                    high: to,
                    a,
                    b,
                },
                None => Computation::Binary {
                    operation,
                    to,
                    a,
                    b,
                },
            }),
            Node::WithCarry(kind, a, b, bit) => self.with_carry(body, to, kind, [a, b], bit),
            Node::Select {
                bit,
                if_set,
                if_clear,
            } => {
                let flag = self.flag_for(body, Condition { bit, is_set: true });
                self.compute(Computation::Select {
                    flag,
                    to,
                    then: if_set,
                    otherwise: if_clear,
                });
            }
            Node::Load {
                address, is_signed, ..
            } => self.compute(Computation::Load {
                to,
                address,
                is_signed,
            }),
            Node::Store(address, value) => self.compute(Computation::Store { address, value }),
            Node::Guard(bounds, exit) => self.compute(Computation::Guard { bounds, exit }),
            Node::ExitIf(condition, exit) => {
                let flag = self.flag_for(body, condition);
                self.push(Operation::ExitIf(flag, exit));
            }
            Node::RefundIf(condition, amount) => {
                let flag = self.flag_for(body, condition);
                // All that is left of a wide comparison is whether the high words were equal.
                match flag == Flag::Equal && body.notes(condition.bit).uses == 1 {
                    true => self.push(Operation::RareRefund(flag, amount)),
                    false => self.compute(Computation::RefundIf { flag, amount }),
                }
            }
            Node::Charge(amount, exit) => self.push(Operation::Charge(amount, exit)),
            Node::NotePage(page) => self.push(Operation::NotePage(page)),
            Node::RequirePage(page, exit) => self.push(Operation::RequirePage(page, exit)),
            Node::SaveFuel => self.push(Operation::SaveFuel),
        }
    }

    fn with_carry(&mut self, body: &Body, to: Value, kind: Sum, [a, b]: [Value; 2], bit: Value) {
        let held = self.held_flag(bit);
        let held = held.filter(|flag| matches!(flag, Flag::Carry | Flag::Below));
        let compared = (self.comparison_for(body, bit)).filter(|it| it.0 == Relation::Below);
        let carry = match (held, compared) {
            (Some(flag), _) => flag,
            (None, Some((_, x, y))) => self.compare(bit, x, y, Flag::Below),
            (None, None) => {
                self.put_in_register(body, bit);
                if b == Value::ZERO {
                    return self.sum(body, to, kind, [a, bit], None);
                }
                self.compare(bit, Value::ZERO, bit, Flag::Below)
            }
        };
        self.sum(body, to, kind, [a, b], Some(carry));
    }

    fn sum(&mut self, body: &Body, to: Value, kind: Sum, [a, b]: [Value; 2], carry: Option<Flag>) {
        self.compute(Computation::Sum {
            kind,
            to,
            a,
            b,
            carry,
        });
        let Some(bit) = body.notes(to).carry.filter(|&it| body.notes(it).uses > 0) else {
            return;
        };
        let flag = if kind == Sum::Add {
            Flag::Carry
        } else {
            Flag::Below
        };
        self.held = Some((bit, flag));
        self.bits[bit.index()].room = Some((self.operations.len() as u32, flag));
        self.push(Operation::Nothing);
        if self.bits[bit.index()].is_read_as_number {
            self.put_in_register(body, bit);
        }
    }

    /// Makes the flags hold the condition's bit, and returns the test for the condition.
    fn flag_for(&mut self, body: &Body, Condition { bit, is_set }: Condition) -> Flag {
        let flag = match (self.held_flag(bit), self.comparison_for(body, bit)) {
            (Some(flag), _) => flag,
            (None, Some((relation, a, b))) => {
                // Hosts compare with a constant only on the right.
                let is_swapped = body.constant(a).is_some();
                let flag = match (relation, is_swapped) {
                    (Relation::Equal, _) => Flag::Equal,
                    (Relation::Less, false) => Flag::Less,
                    (Relation::Less, true) => Flag::Greater,
                    (Relation::Below, false) => Flag::Below,
                    (Relation::Below, true) => Flag::Above,
                };
                let (a, b) = if is_swapped { (b, a) } else { (a, b) };
                self.compare(bit, a, b, flag)
            }
            (None, None) => {
                self.put_in_register(body, bit);
                self.compare(bit, bit, Value::ZERO, Flag::NotEqual)
            }
        };
        if is_set { flag } else { flag.negated() }
    }

    fn held_flag(&self, bit: Value) -> Option<Flag> {
        self.held.filter(|held| held.0 == bit).map(|held| held.1)
    }

    /// The comparison that gives a bit which is in no register.
    fn comparison_for(&self, body: &Body, bit: Value) -> Option<(Relation, Value, Value)> {
        match body.node(bit) {
            _ if self.bits[bit.index()].is_in_register => None,
            Node::Compare(relation, a, b) => Some((relation, a, b)),
            Node::CarryOut(sum) => match body.node(sum) {
                Node::Binary(Binary::Add, _, term) => Some((Relation::Below, sum, term)),
                _ => None,
            },
            _ => None,
        }
    }

    /// Any bit but a comparison or a carry is in one already.
    fn put_in_register(&mut self, body: &Body, to: Value) {
        match (self.bits[to.index()], body.node(to)) {
            (
                Bit {
                    is_in_register: true,
                    ..
                },
                _,
            ) => {}
            (
                Bit {
                    room: Some((index, flag)),
                    ..
                },
                _,
            ) => {
                self.operations[index as usize] =
                    Operation::Compute(Computation::SetIf { flag, to });
            }
            (_, Node::Compare(..)) => {
                let flag = self.flag_for(
                    body,
                    Condition {
                        bit: to,
                        is_set: true,
                    },
                );
                self.compute(Computation::SetIf { flag, to });
            }
            _ => {}
        }
        self.bits[to.index()].is_in_register = true;
    }

    fn compare(&mut self, bit: Value, a: Value, b: Value, flag: Flag) -> Flag {
        self.compute(Computation::Compare { a, b });
        self.held = Some((bit, flag));
        flag
    }

    fn compute(&mut self, computation: Computation) {
        self.push(Operation::Compute(computation));
    }

    fn push(&mut self, operation: Operation) {
        self.held = self.held.filter(|_| operation.keeps_flags());
        self.operations.push(operation);
    }
}
