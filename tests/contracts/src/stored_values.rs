//! Packed values, byte strings, whole structs, and mappings with each kind of key.

use eth_riscv_runtime::prelude::*;
use eth_riscv_runtime::primitives::aliases::{I24, U112};

#[derive(Abi)]
pub enum Phase {
    Draft,
    Open,
    Closed,
}

#[derive(Abi, Storable)]
pub struct Reserves {
    first: U112,
    second: U112,
    time: u32,
}

#[derive(Abi, Storable)]
pub struct Record {
    tick: I24,
    phase: Phase,
    note: SolString,
    live: bool,
    reserves: Reserves,
    total: U256,
    last: i8,
}

#[storage]
pub struct StoredValues {
    small: Slot<i8>,
    count: Slot<u8>,
    flag: Slot<bool>,
    phase: Slot<Phase>,
    tag: Slot<FixedBytes<3>>,
    account: Slot<Address>,
    tick: Slot<I24>,
    spilled: Slot<i64>,
    text: Slot<SolString>,
    blob: Slot<Bytes>,
    reserves: Slot<Reserves>,
    records: Mapping<bool, Slot<Record>>,
    by_number: Mapping<i8, Mapping<FixedBytes<3>, Mapping<Phase, Slot<I256>>>>,
    by_text: Mapping<SolString, Mapping<Bytes, Slot<u16>>>,
}

#[contract]
impl StoredValues {
    pub fn set_pair(&mut self, small: i8, count: u8) {
        self.small.set(small);
        self.count.set(count);
    }

    pub fn set_rest(&mut self, flag: bool, phase: Phase, tag: FixedBytes<3>, account: Address) {
        self.flag.set(flag);
        self.phase.set(phase);
        self.tag.set(tag);
        self.account.set(account);
    }

    pub fn shift(&mut self, tick: I24, spilled: i64) {
        self.tick.increase(tick);
        self.spilled.decrease(spilled);
    }

    pub fn packed(&self) -> (i8, u8, bool, Phase, FixedBytes<3>, Address, I24, i64) {
        (
            self.small.get(),
            self.count.get(),
            self.flag.get(),
            self.phase.get(),
            self.tag.get(),
            self.account.get(),
            self.tick.get(),
            self.spilled.get(),
        )
    }

    pub fn set_strings(&mut self, text: SolString, blob: Bytes) {
        self.text.set(text);
        self.blob.set(blob);
    }

    pub fn strings(&self) -> (SolString, Bytes) {
        (self.text.get(), self.blob.get())
    }

    pub fn delete_some(&mut self) {
        self.small.delete();
        self.phase.delete();
        self.account.delete();
        self.text.delete();
        self.reserves.delete();
    }

    pub fn set_reserves(&mut self, value: Reserves) {
        self.reserves.set(value);
    }

    pub fn reserves(&self) -> Reserves {
        self.reserves.get()
    }

    pub fn set_record(&mut self, key: bool, value: Record) {
        self.records.set(key, value);
    }

    pub fn record(&self, key: bool) -> Record {
        self.records.get(key)
    }

    pub fn delete_record(&mut self, key: bool) {
        self.records.delete(key);
    }

    pub fn add_by_number(
        &mut self,
        key: i8,
        tag: FixedBytes<3>,
        phase: Phase,
        amount: I256,
    ) -> I256 {
        let mut by_tag = self.by_number.entry_mut(key);
        let mut by_phase = by_tag.entry_mut(tag);
        by_phase.entry_mut(&phase).increase(amount);
        by_phase.get(phase)
    }

    pub fn set_by_text(&mut self, text: SolString, blob: Bytes, value: u16) {
        self.by_text.entry_mut(&text).set(&blob[..], value);
        self.by_text.entry_mut("fixed").set(blob, value);
    }

    pub fn by_text(&self, text: SolString, blob: Bytes) -> u16 {
        self.by_text.entry(text).get(&blob)
    }
}
