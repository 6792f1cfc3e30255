//! Finds the reachable code, and the branches that can stay inside a block.

use super::listing::{Flow, Listing};
use super::outlook::Outlook;
use crate::Program;
use std::ops::Range;

/// A branch becomes conditional moves if its two arms hold this many instructions at most.
const MOST_IN_ARMS: usize = 4;
/// And if they write this many registers at most.
const MOST_CHOSEN: u32 = 2;
/// How many doomed instructions a branch may skip, and still be a side exit.
const MOST_SKIPPED: usize = 16;

/// What a step is to the block that holds it.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Shape {
    Plain,
    /// A branch with a panic on one side. That side leaves native code.
    SideExit {
        if_taken: bool,
        next: u32,
    },
    /// A branch between two short arms of arithmetic, which meet again where `taken` ends.
    /// If `taken` is not empty, `fallen` ends with a jump over it.
    Choice {
        fallen: Range<u32>,
        taken: Range<u32>,
    },
}

/// How control arrives at a step.
#[derive(Clone, Copy, Default)]
pub(super) struct Arrivals {
    pub(super) is_reached: bool,
    /// By a call, a return, an indirect jump or the end of a syscall.
    pub(super) is_landing: bool,
    pub(super) is_called: bool,
    /// How many branches and jumps come from earlier steps, and from the others.
    pub(super) forward: u32,
    pub(super) backward: u32,
}

impl Arrivals {
    pub(super) fn starts_block(self) -> bool {
        self.is_landing || self.forward + self.backward > 0
    }
}

pub(super) struct Survey<'a> {
    listing: &'a Listing,
    outlook: &'a Outlook,
    pub(super) arrivals: Vec<Arrivals>,
    pub(super) shapes: Vec<Shape>,
}

impl<'a> Survey<'a> {
    pub(super) fn new(program: &Program, listing: &'a Listing, outlook: &'a Outlook) -> Self {
        let mut survey = Self {
            listing,
            outlook,
            arrivals: vec![Arrivals::default(); listing.len()],
            shapes: vec![Shape::Plain; listing.len()],
        };
        // Jump tables and function pointers are in the data. A wrong guess costs only speed.
        let words = program.data.as_chunks().0.iter();
        let pointers = words.map(|word| u32::from_le_bytes(*word).into());
        let pointed_at = pointers.chain([program.entry]);
        let pointed_at = pointed_at.filter_map(|address| listing.index_of(address));
        let called = listing.steps.iter().filter_map(|step| match step.flow {
            Flow::Call(target) => Some(target),
            _ => None,
        });
        for index in pointed_at.chain(called) {
            survey.explore(index as usize);
        }
        // What is left can be reached only through an address that the code computes.
        for index in 0..listing.len() {
            if !survey.arrivals[index].is_reached && !outlook.is_doomed(index) {
                survey.explore(index);
            }
        }
        for index in 0..listing.len() {
            survey.merge_arms(index);
        }
        survey
    }

    /// Whether a call or syscall is expected to come back to the next step.
    pub(super) fn comes_back(&self, index: usize) -> bool {
        index + 1 < self.listing.len()
            && match self.listing[index].flow {
                Flow::Call(callee) => self.outlook.returns(callee as usize),
                Flow::IndirectCall => true,
                Flow::Syscall => self.listing[index + 1].flow != Flow::Interpreted,
                _ => false,
            }
    }

    fn explore(&mut self, landing: usize) {
        self.arrivals[landing].is_landing = true;
        if self.arrivals[landing].is_reached {
            return;
        }
        let mut pending = vec![landing];
        while let Some(index) = pending.pop() {
            if std::mem::replace(&mut self.arrivals[index].is_reached, true) {
                continue;
            }
            let (goes_on, target) = match self.listing[index].flow {
                Flow::Next => (true, None),
                Flow::Branch(Some(target))
                    if !self.outlook.is_panic(self.listing, target as usize) =>
                {
                    (true, Some(target))
                }
                Flow::Branch(_) => {
                    self.shapes[index] = Shape::SideExit {
                        if_taken: true,
                        next: index as u32 + 1,
                    };
                    (true, None)
                }
                Flow::Jump(target) => (false, Some(target)),
                flow => {
                    if let Flow::Call(callee) = flow {
                        self.arrivals[callee as usize].is_called = true;
                    }
                    let comes_back = self.comes_back(index);
                    if comes_back {
                        self.arrivals[index + 1].is_landing = true;
                    }
                    (comes_back, None)
                }
            };
            if let Some(target) = target {
                let arrivals = &mut self.arrivals[target as usize];
                match target as usize > index {
                    true => arrivals.forward += 1,
                    false => arrivals.backward += 1,
                }
                pending.push(target as usize);
            }
            pending.extend(goes_on.then_some(index + 1));
        }
    }

    /// Merges a forward branch with what it skips, if that is a panic or a little arithmetic.
    fn merge_arms(&mut self, index: usize) {
        let Flow::Branch(Some(target)) = self.listing[index].flow else {
            return;
        };
        let (first, target) = (index + 1, target as usize);
        if !self.arrivals[index].is_reached
            || self.shapes[index] != Shape::Plain
            || !(first + 1..=first + MOST_SKIPPED).contains(&target)
            || self.has_entries(first..target)
        {
            return;
        }
        let is_panic = self.outlook.is_panic(self.listing, first);
        let is_straight = |step: usize| self.listing[step].flow == Flow::Next;
        if is_panic && (first..target - 1).all(is_straight) && !self.falls_through(target - 1) {
            self.shapes[index] = Shape::SideExit {
                if_taken: false,
                next: target as u32,
            };
            self.arrivals[target].forward -= 1;
            return;
        }

        let (fallen_end, join) = match self.listing[target - 1].flow {
            Flow::Jump(join) if join as usize > target => (target - 1, join as usize),
            _ => (target, target),
        };
        if fallen_end - first + join - target > MOST_IN_ARMS {
            return;
        }
        if join > target {
            let Arrivals {
                is_landing,
                forward,
                backward,
                ..
            } = self.arrivals[target];
            if is_landing || forward + backward > 1 || self.has_entries(target + 1..join) {
                return;
            }
        }
        let mut written = 0u32;
        for step in (first..fallen_end).chain(target..join) {
            let instruction = self.listing[step].instruction;
            if !is_straight(step) || !instruction.opcode.is_quick_arithmetic() {
                return;
            }
            written |= 1 << instruction.rd.0;
        }
        if written.count_ones() <= MOST_CHOSEN {
            self.shapes[index] = Shape::Choice {
                fallen: first as u32..target as u32,
                taken: target as u32..join as u32,
            };
            self.arrivals[target].forward -= 1;
            if join > target {
                self.arrivals[join].forward -= 1;
            }
        }
    }

    fn falls_through(&self, index: usize) -> bool {
        matches!(self.listing[index].flow, Flow::Next | Flow::Branch(_)) || self.comes_back(index)
    }

    fn has_entries(&self, steps: Range<usize>) -> bool {
        self.arrivals[steps].iter().any(|it| it.starts_block())
    }
}
