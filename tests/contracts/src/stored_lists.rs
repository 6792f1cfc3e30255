//! Vectors and arrays: packed, nested, and of structs.

use eth_riscv_runtime::prelude::*;
use eth_riscv_runtime::primitives::aliases::I24;

#[storage]
pub struct Span {
    from: Slot<u64>,
    to: Slot<u64>,
}

#[storage]
pub struct Group {
    size: Slot<u8>,
    span: Span,
    members: Vector<Slot<Address>>,
    votes: Mapping<Address, Slot<U256>>,
    name: Slot<SolString>,
}

#[storage]
pub struct StoredLists {
    before: Slot<u8>,
    ticks: Array<Slot<I24>, 11>,
    after: Slot<u8>,
    grid: Array<Array<Slot<U256>, 2>, 3>,
    numbers: Vector<Slot<u16>>,
    texts: Vector<Slot<SolString>>,
    rows: Vector<Vector<Slot<I24>>>,
    groups: Vector<Group>,
    spans: Array<Span, 2>,
}

#[contract]
impl StoredLists {
    pub fn set_tick(&mut self, position: U256, value: I24) -> I24 {
        let old = self.ticks.get(position);
        self.ticks.set(position, value);
        self.before.set(1);
        self.after.set(2);
        old
    }

    pub fn add_to_cell(&mut self, row: U256, column: U256, amount: U256) {
        self.grid.entry_mut(row).entry_mut(column).increase(amount);
    }

    pub fn set_span_end(&mut self, row: U256, to: u64) {
        self.spans.entry_mut(row).to.set(to);
    }

    pub fn delete_arrays(&mut self) {
        self.ticks.delete();
        self.grid.delete();
        self.spans.delete();
    }

    pub fn push_numbers(&mut self, position: u8, value: u16) {
        for step in 0..position {
            self.numbers.push(value ^ u16::from(step));
        }
    }

    pub fn pop_number(&mut self) -> u16 {
        self.numbers.pop()
    }

    pub fn set_number(&mut self, position: U256, value: u16) {
        self.numbers.set(position, value);
    }

    pub fn numbers(&self) -> Vec<u16> {
        self.numbers.iter().collect()
    }

    pub fn push_text(&mut self, text: SolString) {
        self.texts.push(text);
    }

    pub fn pop_text(&mut self) {
        self.texts.shrink();
    }

    pub fn text_at(&self, row: U256) -> SolString {
        self.texts.get(row)
    }

    pub fn push_row(&mut self, position: u8, value: I24) {
        let mut row = self.rows.grow();
        for _ in 0..position {
            row.push(value);
        }
    }

    pub fn pop_row(&mut self) {
        self.rows.shrink();
    }

    pub fn cell(&self, row: U256, position: U256) -> I24 {
        self.rows.entry(row).get(position)
    }

    pub fn push_group(&mut self, name: SolString, from: u64) {
        let mut group = self.groups.grow();
        group.name.set(name);
        group.span.from.set(from);
    }

    pub fn join(&mut self, row: U256, amount: U256) {
        let mut group = self.groups.entry_mut(row);
        group.size.increase(1);
        group.members.push(msg_sender());
        group.votes.entry_mut(msg_sender()).increase(amount);
    }

    pub fn pop_group(&mut self) {
        self.groups.shrink();
    }

    pub fn member_count(&self) -> U256 {
        U256::from(
            self.groups
                .entries()
                .map(|group| group.members.len())
                .sum::<usize>(),
        )
    }

    pub fn delete_vectors(&mut self) {
        self.numbers.delete();
        self.texts.delete();
        self.rows.delete();
        self.groups.delete();
    }
}
