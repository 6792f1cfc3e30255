//! Where the interpreter can go back to native code, apart from landings.
//!
//! A block relies on what holds on every path that native code takes to it. The interpreter may have
//! come another way, so all of that is checked first.

use super::plan::{Facts, NearPages, Plan, Reach};
use crate::Reg;
use crate::code::page_number;
use crate::cpu::{Cpu, PageState};
use std::ops::Range;

struct Entry {
    address: u32,
    offset: u32,
    region: u32,
    credit: u32,
    paid_pages: NearPages,
    assumptions: Range<u32>,
}

#[derive(Clone, Copy, PartialEq)]
struct Assumption {
    register: Reg,
    reach: Reach,
    constant: Option<i32>,
}

/// How to start native code at some block.
pub(super) struct Way {
    /// The offset of the code that loads the block's registers.
    pub(super) door: u32,
    pub(super) offset: u32,
    /// The fuel to take first.
    pub(super) credit: u32,
}

#[derive(Default)]
pub(super) struct Entries {
    /// In the order of their addresses.
    entries: Vec<Entry>,
    assumptions: Vec<Assumption>,
    /// For each region.
    doors: Vec<u32>,
}

impl Entries {
    pub(super) fn add_door(&mut self, offset: usize) {
        self.doors.push(offset as u32);
    }

    pub(super) fn door(&self, region: usize) -> u32 {
        self.doors[region]
    }

    pub(super) fn add(&mut self, plan: &Plan, block: usize, facts: &Facts, offset: usize) {
        let address = plan.graph.first_step(block).address;
        let first = self.assumptions.len() as u32;
        for (register, reach) in (0..).map(Reg).zip(facts.reaches) {
            let constant = facts.constant(register.0.into());
            if reach != Reach::UNKNOWN || constant.is_some() {
                self.assumptions.push(Assumption {
                    register,
                    reach,
                    constant,
                });
            }
        }
        let mut assumptions = first..self.assumptions.len() as u32;
        if let Some(last) = self.entries.last()
            && self.assumptions_of(last) == &self.assumptions[first as usize..]
        {
            assumptions = last.assumptions.clone();
            self.assumptions.truncate(first as usize);
        }
        self.entries.push(Entry {
            address,
            offset: offset as u32,
            region: plan.regions.at_start(&plan.graph, block) as u32,
            credit: plan.credits[block].at_start,
            paid_pages: facts.paid_pages,
            assumptions,
        });
    }

    fn assumptions_of(&self, entry: &Entry) -> &[Assumption] {
        &self.assumptions[entry.assumptions.start as usize..entry.assumptions.end as usize]
    }

    fn from(&self, address: u64) -> &[Entry] {
        let before = |entry: &Entry| u64::from(entry.address) < address;
        &self.entries[self.entries.partition_point(before)..]
    }

    /// The address of the first entry after this one.
    pub(super) fn next_after(&self, address: u64) -> Option<u64> {
        Some(self.from(address + 1).first()?.address.into())
    }

    /// A block at this address whose assumptions hold, for a frame with this memory.
    #[inline(never)]
    pub(super) fn find(&self, address: u64, cpu: &Cpu, memory: Range<u64>) -> Option<Way> {
        let entries = self.from(address).iter();
        let mut here = entries.take_while(|entry| u64::from(entry.address) == address);
        let entry = here.find(|entry| {
            let mut assumptions = self.assumptions_of(entry).iter();
            let mut pages = entry.paid_pages.iter(page_number(address));
            pages.all(|page| cpu.pages[page] == PageState::Paid)
                && assumptions.all(|it| it.holds(cpu, &memory))
        })?;
        Some(Way {
            door: self.door(entry.region as usize),
            offset: entry.offset,
            credit: entry.credit,
        })
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.entries.shrink_to_fit();
        self.assumptions.shrink_to_fit();
    }

    pub(super) fn host_bytes(&self) -> usize {
        size_of_val(&*self.entries) + size_of_val(&*self.assumptions) + size_of_val(&*self.doors)
    }
}

impl Assumption {
    fn holds(self, cpu: &Cpu, memory: &Range<u64>) -> bool {
        let value = cpu.registers[self.register] as i64;
        let at = |offset: i32| value + i64::from(offset);
        value.unsigned_abs() <= Reach::LARGEST_VALUE
            && self.constant.is_none_or(|it| value == i64::from(it))
            && self
                .reach
                .lower()
                .is_none_or(|it| at(it) >= memory.start as i64)
            && self
                .reach
                .upper()
                .is_none_or(|it| at(it) <= memory.end as i64)
    }
}
