//! Ends a block with each guest register where the next block expects it.

use super::{Allocator, Host, Place, mask_of};
use crate::compiler::back_end::{Assembler, HOSTS, PINNED, TARGET};
use crate::compiler::block::ir::{Ending, Value};
use crate::compiler::plan::Pinning;

/// It is neither pinned nor the target of a jump, so it is free to break a cycle of moves.
const SPARE: Host = Host(HOSTS.len() as u8 - 1);

/// For each host register, what it must be loaded with.
pub(crate) type Loads = [Option<Place>; HOSTS.len()];

impl Allocator<'_> {
    /// It keeps the flags. Afterwards, the allocator can still provide any guest register.
    pub(in crate::compiler::block) fn settle(&mut self, pinning: &Pinning) {
        self.begin(None);
        let (last, pinned) = (&self.body.last, mask_of(pinning));
        let is_misplaced = |allocator: &Self, slot: u8| {
            let index = usize::from(slot);
            pinned & 1 << slot == 0 && allocator.slots[index] != Some(last[index])
        };
        // Storing what is in registers first frees them for the rest.
        for is_second_round in [false, true] {
            for slot in 1..32 {
                let value = last[usize::from(slot)];
                if is_misplaced(self, slot) && (is_second_round || self.life(value).host.is_some())
                {
                    self.store_in(slot, value);
                }
            }
        }

        let mut wanted = [None; HOSTS.len()];
        for (host, register) in wanted.iter_mut().zip(pinning) {
            *host = Some(last[usize::from(register.0)]);
        }
        if let Ending::Target(target) = self.body.ending {
            wanted[TARGET.index()] = Some(target);
        }
        let loads = wanted.map(|value| value.map(|value| self.find(value)));
        if load_all(self.code(), loads) {
            self.forget(SPARE);
        }
        for host in (0..PINNED as u8).map(Host) {
            self.forget(host);
        }
        for (host, value) in (0..PINNED as u8)
            .map(Host)
            .zip(wanted.into_iter().flatten())
        {
            if let Some(before) = self.life(value).host {
                self.hosts[before.index()] = None;
            }
            self.put(value, host);
        }
        self.release_operands();
        // That leaves two registers, and a last comparison may need both.
        (self.written, self.kept_back) = ((1 << PINNED) - 1, 0);
    }

    fn store_in(&mut self, slot: u8, value: Value) {
        self.release_operands();
        let index = usize::from(slot);
        let source = match self.find(value) {
            Place::Constant(constant) if Assembler::can_store_constant(constant) => Err(constant),
            _ => Ok(self.host(value)),
        };
        // Finding a register may have put the value, or another, in this slot.
        if let Some(old) = self.slots[index].filter(|&old| old != value && self.is_needed(old))
            && self.life(old).slot == Some(slot)
        {
            self.host(old);
            self.life_mut(old).slot = None;
        }
        match source {
            Ok(host) => self.code().store(slot, host),
            Err(constant) => self.code().store_constant(slot, constant),
        }
        self.slots[index] = Some(value);
        self.life_mut(value).slot = Some(slot);
    }

    fn forget(&mut self, host: Host) {
        if let Some(value) = self.hosts[host.index()].take() {
            self.life_mut(value).host = None;
        }
    }
}

/// Makes all the loads as if at once. Returns whether that overwrote the spare register.
pub(crate) fn load_all(code: &mut Assembler, mut loads: Loads) -> bool {
    let mut readers = [0u8; HOSTS.len()];
    let mut pending = 0u32;
    for (host, load) in (0..).map(Host).zip(&loads) {
        match *load {
            Some(Place::Host(source)) if source == host => continue,
            Some(Place::Host(source)) => readers[source.index()] += 1,
            Some(_) => {}
            None => continue,
        }
        pending |= host.bit();
    }
    let mut has_used_spare = false;
    while pending != 0 {
        let mut hosts = (0..HOSTS.len() as u8).map(Host);
        match hosts.find(|host| pending & host.bit() != 0 && readers[host.index()] == 0) {
            Some(host) => {
                pending &= !host.bit();
                if let Some(place) = loads[host.index()].take() {
                    code.load(host, place);
                    if let Place::Host(source) = place {
                        readers[source.index()] -= 1;
                    }
                }
            }
            // What is left is cycles, in which each register has one reader.
            None => {
                let first = Host(pending.trailing_zeros() as u8);
                code.load(SPARE, Place::Host(first));
                for load in loads
                    .iter_mut()
                    .filter(|it| **it == Some(Place::Host(first)))
                {
                    *load = Some(Place::Host(SPARE));
                }
                readers.swap(first.index(), SPARE.index());
                has_used_spare = true;
            }
        }
    }
    has_used_spare
}
