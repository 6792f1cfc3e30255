//! Estimates what each instruction can lead to: a return, a syscall, or only a failure.
//!
//! It is a heuristic that tells cold paths, such as panics, from hot ones. A wrong guess costs only
//! speed.

use super::listing::{Flow, Listing};
use crate::Reg;
use crate::instruction::Opcode;
use eth_riscv_syscalls::Syscall;

/// Its function can return.
const RETURNS: u8 = 1;
/// It can make a syscall that neither reverts nor grows the heap, itself or in a function it calls.
const MAKES_SYSCALLS: u8 = 2;

/// How many instructions before an `ecall` its number may be set.
const NUMBER_DISTANCE: usize = 12;
/// The most instructions that it takes to call a panic.
const PANIC_CALL_LEN: usize = 12;

pub(super) struct Outlook {
    flags: Vec<u8>,
    /// If the whole program can only fail, no part of it is less important than another.
    has_hope: bool,
}

impl Outlook {
    /// Spreads the flags backwards. A step's flags change twice at most, so this is linear.
    pub(super) fn new(listing: &Listing, entry: Option<u32>) -> Self {
        // Linked lists of the steps that go to each step.
        let mut first_source = vec![None; listing.len()];
        let mut next_source = vec![None; listing.len()];
        for (index, step) in (0u32..).zip(&listing.steps) {
            if let Some(target) = step.target() {
                next_source[index as usize] = first_source[target].replace(index);
            }
        }
        let mut flags = vec![0; listing.len()];
        let mut changed = Vec::new();
        for start in (0..listing.len()).rev() {
            changed.push(start);
            while let Some(index) = changed.pop() {
                let new = flags_of(listing, &flags, index);
                if new != flags[index] {
                    flags[index] = new;
                    let sources =
                        std::iter::successors(first_source[index], |&it| next_source[it as usize]);
                    // The steps before `start` have their turn still to come.
                    let users = sources.map(|it| it as usize).chain(index.checked_sub(1));
                    changed.extend(users.filter(|&user| user >= start));
                }
            }
        }
        let has_hope = entry.is_some_and(|entry| flags[entry as usize] != 0);
        Self { flags, has_hope }
    }

    pub(super) fn returns(&self, index: usize) -> bool {
        self.flags[index] & RETURNS != 0
    }

    pub(super) fn makes_syscalls(&self, index: usize) -> bool {
        self.flags[index] & MAKES_SYSCALLS != 0
    }

    /// Whether it can only revert, trap or run out of gas.
    pub(super) fn is_doomed(&self, index: usize) -> bool {
        self.has_hope && self.flags[index] == 0
    }

    /// Whether it is doomed and at once leaves for somewhere else, as the call of a panic does.
    pub(super) fn is_panic(&self, listing: &Listing, index: usize) -> bool {
        let mut ahead = listing.steps[index..].iter().take(PANIC_CALL_LEN);
        self.is_doomed(index)
            && ahead
                .find(|step| step.flow != Flow::Next)
                .is_some_and(|step| !matches!(step.flow, Flow::Branch(_)))
    }
}

fn flags_of(listing: &Listing, flags: &[u8], index: usize) -> u8 {
    let next = flags.get(index + 1).copied().unwrap_or(0);
    match listing[index].flow {
        Flow::Next | Flow::Branch(None) | Flow::IndirectCall => next,
        Flow::Branch(Some(target)) => next | flags[target as usize],
        Flow::Jump(target) => flags[target as usize],
        Flow::Call(target) => match flags[target as usize] {
            callee if callee & RETURNS != 0 => callee & !RETURNS | next,
            callee => callee,
        },
        Flow::Return | Flow::IndirectJump => RETURNS,
        Flow::Syscall => match syscall_number(listing, index) {
            Some(number) if number == Syscall::Revert as i32 => 0,
            Some(number) if number == Syscall::GrowMemory as i32 => next,
            _ => MAKES_SYSCALLS | next,
        },
        Flow::Interpreted if listing[index].instruction.opcode.is_atomic() => next,
        Flow::Interpreted => 0,
    }
}

fn syscall_number(listing: &Listing, ecall: usize) -> Option<i32> {
    let before = listing.steps[..ecall].iter().rev().take(NUMBER_DISTANCE);
    let setter = before
        .take_while(|step| matches!(step.flow, Flow::Next | Flow::Branch(_)))
        .map(|step| step.instruction)
        .find(|instruction| instruction.destination() == Some(Reg::T0))?;
    (setter.opcode == Opcode::Addi && setter.rs1 == Reg::ZERO).then_some(setter.imm)
}
