//! Rewrites wide arithmetic to use the host's carry flag.
//!
//! RISC-V has no flags. It finds a carry with `sltu`, which the builder has already made a
//! `CarryOut`, and adds it like any number. These identities, for a bit `c`, turn that into
//! additions and subtractions with carry:
//!
//! | Written | Becomes |
//! |---|---|
//! | `carry(a + b) + carry((a + b) + c)`, or with `or` | `carry(a + b + c)`: the two cannot both be set |
//! | `(a < b) + (a - b < c)`, or with `or` | `borrow(a - b - c)`, likewise |
//! | With `s = a + b + c`: `if s == a { c } else { s < a }` | `carry(a + b + c)` |
//! | `if a == b { c } else { a < b }` | `borrow(a - b - c)` |
//! | A sum with carries among its terms | One addition with carry for each |
//!
//! Each holds for all values. Use counts only decide whether it is worth doing, except where a sum's
//! carry changes its meaning, which needs that carry to have no other user.

use super::builder::Builder;
use super::ir::{Binary, Body, Node, Relation, Sum, Value};

/// The most terms of one sum that are looked at.
const MOST_TERMS: usize = 8;

/// Kept between blocks for its allocations.
#[derive(Default)]
pub(super) struct Fuser {
    /// Whether a node is an addition whose only use is as a term of a larger sum.
    is_inner: Vec<bool>,
    terms: Vec<Value>,
    pending: Vec<Value>,
}

impl Fuser {
    /// Leaves the use counts right.
    pub(super) fn fuse(&mut self, builder: &mut Builder) {
        let body = &mut builder.body;
        body.count_uses(&mut self.pending);
        if !body.computed().any(|value| is_carry(body, value)) {
            return;
        }
        self.find_inner_sums(body);
        for value in body.computed() {
            let body = &mut builder.body;
            match body.node(value) {
                _ if body.notes(value).uses == 0 => {}
                Node::Select { .. } => _ = fuse_wide_comparison(body, value),
                Node::Binary(Binary::Or, a, b) => {
                    let (a, b) = (body.resolved(a), body.resolved(b));
                    if let Some(merged) = merge(builder, a, b).or_else(|| merge(builder, b, a)) {
                        builder.body.nodes[value.index()] = Node::Same(merged);
                    }
                }
                _ if self.is_outermost_sum(body, value) => self.merge_terms(builder, value),
                _ => {}
            }
        }

        let body = &mut builder.body;
        body.skip_replaced();
        body.count_uses(&mut self.pending);
        self.find_inner_sums(body);
        for value in body.computed() {
            match body.node(value) {
                _ if body.notes(value).uses == 0 => {}
                Node::Binary(Binary::Subtract, a, b) => subtract_with_borrow(body, value, a, b),
                _ if self.is_outermost_sum(body, value) => self.add_with_carries(body, value),
                Node::Binary(Binary::Add, a, b) if has_carry(body, value) => {
                    let node = |a, bit| Node::WithCarry(Sum::Add, a, Value::ZERO, bit);
                    match (is_carry(body, a), is_carry(body, b)) {
                        (_, true) => body.nodes[value.index()] = node(a, b),
                        (true, _) => body.nodes[value.index()] = node(b, a),
                        _ => {}
                    }
                }
                _ => {}
            }
        }
        body.count_uses(&mut self.pending);
    }

    fn find_inner_sums(&mut self, body: &Body) {
        self.is_inner.clear();
        self.is_inner.resize(body.nodes.len(), false);
        for value in body.computed().filter(|&it| is_plain_sum(body, it)) {
            for term in body.node(value).operands() {
                self.is_inner[term.index()] =
                    is_plain_sum(body, term) && body.notes(term).uses == 1;
            }
        }
    }

    fn is_inner(&self, value: Value) -> bool {
        self.is_inner.get(value.index()) == Some(&true)
    }

    fn is_outermost_sum(&self, body: &Body, value: Value) -> bool {
        is_plain_sum(body, value) && !self.is_inner(value)
    }

    /// In the order in which the program computes them.
    fn collect_terms(&mut self, body: &Body, sum: Value) {
        self.terms.clear();
        self.pending.clear();
        self.pending.extend(body.node(sum).operands());
        while let Some(term) = self.pending.pop() {
            let term = body.resolved(term);
            let has_room = self.terms.len() + self.pending.len() + 2 <= MOST_TERMS;
            if has_room && self.is_inner(term) && is_plain_sum(body, term) {
                self.pending.extend(body.node(term).operands());
            } else if term != Value::ZERO {
                self.terms.push(term);
            }
        }
        self.terms.sort_unstable();
    }

    /// Where two of a sum's terms are carries that cannot both be set, one takes the place of both.
    fn merge_terms(&mut self, builder: &mut Builder, sum: Value) {
        self.collect_terms(&builder.body, sum);
        for &first in &self.terms {
            for &second in &self.terms {
                if let Some(merged) = merge(builder, first, second) {
                    let nodes = &mut builder.body.nodes;
                    nodes[first.index()] = Node::Same(Value::ZERO);
                    if merged != second {
                        nodes[second.index()] = Node::Same(merged);
                    }
                    if self.terms.len() == 2 {
                        nodes[sum.index()] = Node::Same(merged);
                    }
                }
            }
        }
    }

    fn add_with_carries(&mut self, body: &mut Body, sum: Value) {
        self.collect_terms(body, sum);
        self.pending.clear();
        let carries = self.terms.extract_if(.., |term| is_carry(body, *term));
        self.pending.extend(carries);
        if self.pending.is_empty() || self.pending.len() + self.terms.len() < 2 {
            return;
        }
        let (mut carries, mut numbers) = (self.pending.iter().copied(), self.terms.iter().copied());
        let Some(mut total) = numbers.next().or_else(|| carries.next()) else {
            return;
        };
        for carry in carries {
            let number = numbers.next().unwrap_or(Value::ZERO);
            total = body.push(Node::WithCarry(Sum::Add, total, number, carry), 64);
        }
        for number in numbers {
            total = body.push(Node::Binary(Binary::Add, total, number), 64);
        }
        body.nodes[sum.index()] = body.node(total);
    }
}

/// Whether the host can have it in the carry flag.
fn is_carry(body: &Body, value: Value) -> bool {
    matches!(
        body.node(value),
        Node::CarryOut(_) | Node::Compare(Relation::Below, ..)
    )
}

fn has_carry(body: &Body, sum: Value) -> bool {
    let carry = body.notes(sum).carry;
    carry.is_some_and(|carry| body.notes(carry).uses > 0)
}

/// An addition whose carry is not read, so that its terms can be regrouped.
fn is_plain_sum(body: &Body, value: Value) -> bool {
    matches!(body.node(value), Node::Binary(Binary::Add, ..))
        && body.notes(value).uses > 0
        && !has_carry(body, value)
}

/// One carry that equals the sum of these two. If it is `second`, that has changed its meaning.
fn merge(builder: &mut Builder, first: Value, second: Value) -> Option<Value> {
    let body = &builder.body;
    if body.notes(first).uses != 1 || body.notes(second).uses != 1 {
        return None;
    }
    let (sum, node) = match (body.node(first), body.node(second)) {
        (Node::CarryOut(partial), Node::CarryOut(sum)) => {
            let [a, b, c] = three_terms(body, sum, partial)?;
            let orders = [[a, b, c], [a, c, b], [b, c, a]];
            let [a, b, bit] = orders.into_iter().find(|it| body.is_bit(it[2]))?;
            (sum, Node::WithCarry(Sum::Add, a, b, bit))
        }
        (Node::Compare(Relation::Below, a, b), Node::Compare(Relation::Below, partial, c))
            if body.node(partial) == Node::Binary(Binary::Subtract, a, b) =>
        {
            let difference = builder.find(Node::Binary(Binary::Subtract, partial, c))?;
            let (b, c) = (body.resolved(b), body.resolved(c));
            let [b, bit] = [[b, c], [c, b]].into_iter().find(|it| body.is_bit(it[1]))?;
            (difference, Node::WithCarry(Sum::Subtract, a, b, bit))
        }
        _ => return None,
    };
    builder.body.nodes[sum.index()] = node;
    Some(builder.body.carry_of(sum))
}

/// `[a, b, c]`, if `partial` is `a + b` and `sum` is `partial + c`.
fn three_terms(body: &Body, sum: Value, partial: Value) -> Option<[Value; 3]> {
    let (Node::Binary(Binary::Add, x, y), Node::Binary(Binary::Add, a, b)) =
        (body.node(sum), body.node(partial))
    else {
        return None;
    };
    let c = other_than(partial, [x, y])?;
    Some([a, b, c].map(|term| body.resolved(term)))
}

fn other_than(known: Value, [a, b]: [Value; 2]) -> Option<Value> {
    (a == known).then_some(b).or((b == known).then_some(a))
}

/// The high words of two wide numbers decide which is less, unless they are equal.
fn fuse_wide_comparison(body: &mut Body, select: Value) -> Option<()> {
    let Node::Select {
        bit: are_equal,
        if_set: low_is_less,
        if_clear: high_is_less,
    } = body.node(select)
    else {
        return None;
    };
    let (a, b) = match body.node(high_is_less) {
        Node::Compare(Relation::Below, a, b) => (a, b),
        Node::CarryOut(sum) => match (body.node(are_equal), body.node(sum)) {
            (Node::Compare(_, x, y), Node::Binary(Binary::Add, p, q)) => {
                let term = other_than(sum, [x, y])?;
                other_than(term, [p, q]).map(|_| (sum, term))?
            }
            _ => return None,
        },
        _ => return None,
    };
    let low_is_less = body.resolved(low_is_less);
    let compares = |x, y| body.node(are_equal) == Node::Compare(Relation::Equal, x, y);
    if !(compares(a, b) || compares(b, a)) || !body.is_bit(low_is_less) {
        return None;
    }

    // If `a` is `b` plus more and the low words' carry, this asks whether that sum overflowed.
    let is_carry_free = body
        .notes(a)
        .carry
        .is_none_or(|carry| body.notes(carry).uses == u32::from(carry == high_is_less));
    let rest = body.node(a).operands().find_map(|partial| {
        let [x, y, z] = three_terms(body, a, partial)?;
        let others = [(x, [y, z]), (y, [x, z]), (z, [x, y])];
        let (_, others) = others.into_iter().find(|(term, _)| *term == b)?;
        other_than(low_is_less, others)
    });
    let sum = match rest.filter(|_| is_carry_free) {
        Some(rest) => {
            body.nodes[a.index()] = Node::WithCarry(Sum::Add, rest, b, low_is_less);
            a
        }
        None => body.push(Node::WithCarry(Sum::Subtract, a, b, low_is_less), 64),
    };
    let carry = body.carry_of(sum);
    body.notes[carry.index()].uses += body.notes(select).uses;
    body.nodes[select.index()] = Node::Same(carry);
    Some(())
}

fn subtract_with_borrow(body: &mut Body, difference: Value, a: Value, b: Value) {
    let inner = (body.notes(a).uses == 1 && !has_carry(body, a)).then(|| body.node(a));
    let (a, b, bit) = match inner {
        Some(Node::Binary(Binary::Subtract, x, y)) if is_carry(body, b) => (x, y, b),
        Some(Node::WithCarry(Sum::Subtract, x, Value::ZERO, bit)) if !is_carry(body, b) => {
            (x, b, bit)
        }
        _ if is_carry(body, b) => (a, Value::ZERO, b),
        _ => return,
    };
    body.nodes[difference.index()] = Node::WithCarry(Sum::Subtract, a, b, bit);
}
