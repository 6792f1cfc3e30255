//! Tracks the values that a block has loaded and stored.

use super::ir::{Address, Binary, Body, Node, Value};

/// A value is reused for this many instructions. Later, loading it again is cheaper than keeping it.
const REUSE_DISTANCE: usize = 24;
/// Bounds the search through chains of additions.
const MOST_ADDITIONS: usize = 4;

/// An address with constants taken out of its base, so that two can be compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Span {
    root: Value,
    start: i64,
    size: u8,
}

impl Span {
    pub(super) fn of(body: &Body, address: Address) -> Self {
        let (mut root, mut start) = (address.base, i64::from(address.offset));
        for _ in 0..MOST_ADDITIONS {
            let Node::Binary(Binary::Add, base, distance) = body.node(root) else {
                break;
            };
            let Some(distance) = body.constant(distance) else {
                break;
            };
            (root, start) = (base, start.wrapping_add(distance));
        }
        Self {
            root,
            start,
            size: address.size,
        }
    }

    /// Addresses wrap, so the distances are taken modulo 2^64.
    pub(super) fn may_overlap(self, other: Self) -> bool {
        let starts_within =
            |a: Self, b: Self| (a.start.wrapping_sub(b.start) as u64) < u64::from(b.size);
        self.root != other.root || starts_within(self, other) || starts_within(other, self)
    }
}

/// Values that were loaded or stored a moment ago. The low bytes of each are what memory holds.
#[derive(Default)]
pub(super) struct RecentAccesses(Vec<(Span, Value, usize)>);

impl RecentAccesses {
    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    pub(super) fn find(&mut self, span: Span, step: usize) -> Option<Value> {
        self.0.retain(|&(_, _, at)| step - at <= REUSE_DISTANCE);
        let found = self.0.iter().find(|(other, ..)| *other == span);
        found.map(|&(_, value, _)| value)
    }

    pub(super) fn note_load(&mut self, span: Span, value: Value, step: usize) {
        self.0.push((span, value, step));
    }

    pub(super) fn note_store(&mut self, span: Span, value: Value, step: usize) {
        self.0
            .retain(|&(other, _, at)| step - at <= REUSE_DISTANCE && !span.may_overlap(other));
        self.0.push((span, value, step));
    }
}
