//! The register allocator. It assigns host registers to a block's values while the back end emits
//! code.
//!
//! When registers run out, the value whose next use is furthest away goes to memory: to the guest
//! register that holds it after the block if that is free, and otherwise to a spare slot. The back
//! end asks for its operands, then for its result, and the allocator emits what moves that takes.

mod lives;
mod settle;
#[cfg(target_arch = "x86_64")]
mod two_address;

pub(super) use lives::Scratch;
pub(crate) use settle::load_all;

use super::ir::{Body, ExitIndex, Value};
use super::operation::Operation;
use crate::compiler::back_end::{self, Assembler, HOSTS, PINNED};
use crate::compiler::code::Label;
use crate::compiler::exits::Source;
use crate::compiler::output::Output;
use crate::compiler::plan::Pinning;
use crate::register::SPARE_SLOTS;
use lives::{Life, NEVER};

/// A host register that holds values, by its index in [`HOSTS`]. The first ones are pinned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Host(pub(crate) u8);

impl Host {
    fn index(self) -> usize {
        self.0.into()
    }

    pub(crate) fn bit(self) -> u32 {
        1 << self.0
    }
}

/// Where a value is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    Host(Host),
    /// An index into the register file.
    Slot(u8),
    Constant(i64),
}

pub(crate) struct Allocator<'a> {
    pub(super) output: &'a mut Output,
    body: &'a Body,
    scratch: &'a mut Scratch,
    hosts: [Option<Value>; HOSTS.len()],
    slots: [Option<Value>; 256],
    /// The guest registers' slots that hold nothing before the block or after it.
    unused_slots: u32,
    position: u32,
    /// The current operation's operands, until their next reads have been noted.
    operands: Option<[Value; 2]>,
    /// The registers that the current operation reads, and that it writes.
    read: u32,
    written: u32,
    /// The registers that the back end keeps for itself in this block.
    kept_back: u32,
    /// For the back end: the value that its own register was last loaded from.
    pub(crate) copied: Option<(Host, Value)>,
}

impl<'a> Allocator<'a> {
    pub(super) fn new(
        output: &'a mut Output,
        body: &'a Body,
        scratch: &'a mut Scratch,
        operations: &[Operation],
        [at_start, at_end]: [&Pinning; 2],
    ) -> Self {
        scratch.find_lives(body, operations, at_end);
        let (mut hosts, mut slots) = ([None; HOSTS.len()], [None; 256]);
        for register in 1..32 {
            slots[usize::from(register)] = Some(Value(register.into()));
            scratch.lives[usize::from(register)].slot = Some(register);
        }
        for (host, &register) in (0..).map(Host).zip(at_start) {
            let value = Value::at_start(register);
            (hosts[host.index()], slots[value.index()]) = (Some(value), None);
            let life = &mut scratch.lives[value.index()];
            (life.host, life.slot) = (Some(host), None);
        }
        Self {
            output,
            body,
            scratch,
            hosts,
            slots,
            unused_slots: mask_of(at_start) & mask_of(at_end),
            position: 0,
            operands: None,
            read: 0,
            written: 0,
            kept_back: back_end::kept_back(operations),
            copied: None,
        }
    }

    pub(crate) fn code(&mut self) -> &mut Assembler {
        &mut self.output.code
    }

    /// Moves on to the next operation, or past the last.
    pub(super) fn begin(&mut self, operation: Option<Operation>) {
        self.note_reads();
        self.position += 1;
        self.operands = operation.map(Operation::operands);
        (self.read, self.written) = (0, 0);
    }

    fn release_operands(&mut self) {
        self.read = 0;
    }

    fn note_reads(&mut self) {
        if let Some(operands) = self.operands.take() {
            let later = self.scratch.later_reads[self.position as usize - 1];
            for (operand, position) in operands.into_iter().zip(later) {
                self.life_mut(operand).next_read = position;
            }
        }
    }

    fn life(&self, value: Value) -> Life {
        self.scratch.lives[value.index()]
    }

    fn life_mut(&mut self, value: Value) -> &mut Life {
        &mut self.scratch.lives[value.index()]
    }

    pub(crate) fn constant(&self, value: Value) -> Option<i64> {
        self.body.constant(value)
    }

    fn is_needed(&self, value: Value) -> bool {
        self.life(value).last_use >= self.position
    }

    /// Where a value is, for a look.
    pub(crate) fn find(&self, value: Value) -> Place {
        match (self.life(value), self.constant(value)) {
            (
                Life {
                    host: Some(host), ..
                },
                _,
            ) => Place::Host(host),
            (_, Some(constant)) => Place::Constant(constant),
            (Life { slot, .. }, _) => Place::Slot(slot.expect("a needed value is somewhere")),
        }
    }

    /// Where an operand is. It stays there until the operation has run.
    pub(crate) fn place(&mut self, operand: Value) -> Place {
        let place = self.find(operand);
        if let Place::Host(host) = place {
            self.read |= host.bit();
        }
        place
    }

    /// The same, after loading it if it is in no register.
    pub(crate) fn host(&mut self, operand: Value) -> Host {
        match self.place(operand) {
            Place::Host(host) => host,
            place => {
                let wanted = self.life(operand).wanted_host;
                let host = self.take(wanted, self.read | self.written, self.position);
                self.code().load(host, place);
                self.put(operand, host);
                self.read |= host.bit();
                host
            }
        }
    }

    /// A register for a result that is written after all operands are read. It may be one of theirs.
    pub(crate) fn define(&mut self, result: Value) -> Host {
        self.define_avoiding(result, self.written, None)
    }

    /// A register for a result, which is not that of any operand.
    #[cfg(target_arch = "aarch64")]
    pub(crate) fn define_apart(&mut self, result: Value) -> Host {
        self.define_avoiding(result, self.written | self.read, None)
    }

    fn define_avoiding(&mut self, result: Value, avoided: u32, shared: Option<Host>) -> Host {
        self.note_reads();
        let after = self.position + 1;
        let life = self.life(result);
        let wanted = life.wanted_host.filter(|host| avoided & host.bit() == 0);
        let is_final = life.last_use == NEVER;
        if let Some(wanted) = wanted.filter(|_| is_final) {
            self.make_room(wanted);
        }
        let is_free = |host: &Host| self.is_free(*host, after) && avoided & host.bit() == 0;
        let (wanted, shared) = (wanted.filter(is_free), shared.filter(is_free));
        let preferred = if is_final {
            wanted.or(shared)
        } else {
            shared.or(wanted)
        };
        let host = self.take(preferred, avoided, after);
        self.put(result, host);
        self.written |= host.bit();
        host
    }

    /// Moves a register's value on, if that has to go somewhere else in the end anyway.
    fn make_room(&mut self, host: Host) {
        let Some(value) = self.hosts[host.index()] else {
            return;
        };
        let life = self.life(value);
        let is_open = |to: Host| {
            self.is_free(to, self.position) && (self.read | self.written) & to.bit() == 0
        };
        match life.wanted_host {
            _ if life.last_use <= self.position => {}
            Some(to) if is_open(to) => self.relocate(value, host, to),
            _ if life.next_read == NEVER => self.evict(host, self.position + 1),
            _ => {}
        }
    }

    fn relocate(&mut self, value: Value, from: Host, to: Host) {
        self.evict(to, self.position);
        self.code().load(to, Place::Host(from));
        self.hosts[from.index()] = None;
        self.put(value, to);
    }

    fn put(&mut self, value: Value, host: Host) {
        self.hosts[host.index()] = Some(value);
        self.life_mut(value).host = Some(host);
    }

    /// Whether nothing needs its value from this position on.
    fn is_free(&self, host: Host, from: u32) -> bool {
        self.hosts[host.index()].is_none_or(|value| self.life(value).last_use < from)
    }

    /// The unpinned registers come first, since no result has to end in them.
    fn candidates(&self, avoided: u32) -> impl Iterator<Item = Host> + use<> {
        let avoided = avoided | self.kept_back;
        let hosts = (PINNED..HOSTS.len()).chain(0..PINNED);
        let hosts = hosts.map(|index| Host(index as u8));
        hosts.filter(move |host| avoided & host.bit() == 0)
    }

    fn find_free(&self, avoided: u32, from: u32) -> Option<Host> {
        let mut candidates = self.candidates(avoided);
        candidates.find(|&host| self.is_free(host, from))
    }

    /// Empties a register, whose value is kept if it is needed from this position on.
    fn take(&mut self, preferred: Option<Host>, avoided: u32, from: u32) -> Host {
        let is_open = |host: &Host| avoided & host.bit() == 0 && self.is_free(*host, from);
        let free = preferred
            .filter(is_open)
            .or_else(|| self.find_free(avoided, from));
        let cheapest = || {
            self.candidates(avoided)
                .max_by_key(|&host| self.ease_of_evicting(host))
        };
        let host = free
            .or_else(cheapest)
            .expect("no operation needs every register");
        self.evict(host, from);
        host
    }

    /// The distance to its value's next read, which counts for more if no store is needed.
    fn ease_of_evicting(&self, host: Host) -> u64 {
        let Some(value) = self.hosts[host.index()] else {
            return u64::MAX;
        };
        let life = self.life(value);
        let is_saved = life.slot.is_some() || self.constant(value).is_some();
        let is_storing_free = is_saved || life.wanted_slot.is_some();
        let distance = u64::from(life.next_read.saturating_sub(self.position));
        distance * if is_storing_free { 3 } else { 1 }
    }

    fn evict(&mut self, host: Host, needed_from: u32) {
        self.copied = self.copied.filter(|copy| copy.0 != host);
        let Some(value) = self.hosts[host.index()].take() else {
            return;
        };
        let life = self.life(value);
        self.life_mut(value).host = None;
        if life.last_use >= needed_from && life.slot.is_none() && self.constant(value).is_none() {
            let slot = self.choose_slot(life);
            self.code().store(slot, host);
            self.slots[usize::from(slot)] = Some(value);
            self.life_mut(value).slot = Some(slot);
        }
    }

    fn choose_slot(&mut self, life: Life) -> u8 {
        let unused = (1..32).filter(|slot| self.unused_slots & 1 << slot != 0);
        let mut slots = life
            .wanted_slot
            .into_iter()
            .chain(unused)
            .chain(SPARE_SLOTS);
        let free = slots
            .find(|&slot| self.slots[usize::from(slot)].is_none_or(|value| !self.is_needed(value)));
        free.unwrap_or_else(|| {
            self.output.code.buffer.fail();
            *SPARE_SLOTS.start()
        })
    }

    /// Where to jump for an exit, with every value where it is now.
    pub(crate) fn exit(&mut self, index: ExitIndex) -> Label {
        let exit = self.body.exits[usize::from(index)];
        for (register, value) in (0..).zip(self.body.states[exit.state]).skip(1) {
            let source = match self.constant(value) {
                Some(constant) => self.output.exits.constant(constant),
                None if self.life(value).slot == Some(register) => continue,
                None => match self.find(value) {
                    Place::Host(host) => Source::Host(host.0),
                    Place::Slot(slot) => Source::Slot(slot),
                    Place::Constant(constant) => self.output.exits.constant(constant),
                },
            };
            self.output.exits.restore(register, source);
        }
        self.output.exit(exit.pc, exit.refund, exit.uses_saved_fuel)
    }
}

fn mask_of(pinning: &Pinning) -> u32 {
    pinning
        .iter()
        .fold(0, |mask, register| mask | 1 << register.0)
}
