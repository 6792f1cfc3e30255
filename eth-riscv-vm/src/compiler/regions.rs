//! Chooses which of the contract's registers live in the host's.
//!
//! The program has one choice, which indirect jumps rely on. A loop changes it for its own length
//! where that saves more than the changes cost.

use super::plan::Step;
use crate::Reg;
use crate::instruction::Opcode;
use std::{cmp::Reverse, ops::Range};

/// The region of all that is in no chosen loop.
pub(super) const COMMON: usize = 0;

/// A loop that calls out more often than this would spend its time changing registers.
const STEPS_PER_CALL: usize = 32;

/// The weighted uses that a change must save, to pay for two loads and two stores.
const WORTH_A_CHANGE: u64 = 6;

pub(super) struct Regions<const HOST: usize> {
    /// For each region, what each of the host's registers holds.
    pub(super) pinned: Vec<[Reg; HOST]>,
    /// For each step, its region. It changes only at an entry.
    pub(super) of_step: Vec<u32>,
}

pub(super) fn choose<const HOST: usize>(steps: &[Step]) -> Regions<HOST> {
    let (depths, loops) = find_loops(steps);
    let mut of_step = vec![COMMON as u32; steps.len()];
    for (region, range) in (1..).zip(&loops) {
        of_step[range.clone()].fill(region);
    }

    let mut uses = vec![[0u64; 32]; loops.len() + 1];
    let mut crossings = vec![2; loops.len() + 1];
    for ((step, &region), &depth) in steps.iter().zip(&of_step).zip(&depths) {
        let region = region as usize;
        for register in step.instruction.registers() {
            uses[region][usize::from(register.0)] += 1 << (2 * depth.min(3));
            uses[COMMON][usize::from(register.0)] += u64::from(region != COMMON);
        }
        let other = step
            .target
            .map_or(region, |target| of_step[target as usize] as usize);
        if other != region || step.instruction.opcode == Opcode::Jalr {
            crossings[region] += 1;
            crossings[other] += 1;
        }
    }

    let ranked = by_use(&uses[COMMON]);
    let common = std::array::from_fn(|index| ranked[index]);
    let mut pinned = vec![common];
    for (region, range) in (1..).zip(&loops) {
        // Each way in or out repeats the changes, so this keeps the code linear in size.
        let most_changes = range.len() / crossings[region];
        pinned.push(adapt(common, &uses[region], most_changes));
    }
    Regions { pinned, of_step }
}

/// How many backward jumps span each step, and the outermost loops that seldom call.
fn find_loops(steps: &[Step]) -> (Vec<u32>, Vec<Range<usize>>) {
    let mut depth_changes = vec![0i32; steps.len() + 1];
    let mut calls_before = Vec::with_capacity(steps.len());
    let mut loops: Vec<Range<usize>> = Vec::new();
    let mut calls = 0;
    for (index, step) in steps.iter().enumerate() {
        calls_before.push(calls);
        let opcode = step.instruction.opcode;
        if opcode == Opcode::Jalr || (opcode == Opcode::Jal && step.instruction.rd != Reg::ZERO) {
            calls += 1;
        } else if let Some(head) = step
            .target
            .map(|head| head as usize)
            .filter(|&head| head <= index)
        {
            depth_changes[head] += 1;
            depth_changes[index + 1] -= 1;
            let mut range = head..index + 1;
            if (calls - calls_before[head]) * STEPS_PER_CALL <= range.len() {
                while let Some(inner) = loops.pop_if(|inner| inner.end > head) {
                    range.start = range.start.min(inner.start);
                }
                loops.push(range);
            }
        }
    }
    let depths = depth_changes.iter().scan(0, |depth, change| {
        *depth += change;
        Some(*depth as u32)
    });
    (depths.collect(), loops)
}

/// `x1` to `x31`, the most used first.
fn by_use(uses: &[u64; 32]) -> [Reg; 31] {
    let mut registers = std::array::from_fn(|index| Reg(index as u8 + 1));
    registers.sort_by_key(|register| Reverse(uses[usize::from(register.0)]));
    registers
}

fn adapt<const HOST: usize>(
    mut pinned: [Reg; HOST],
    uses: &[u64; 32],
    most_changes: usize,
) -> [Reg; HOST] {
    let weight = |register: Reg| uses[usize::from(register.0)];
    for _ in 0..most_changes.min(HOST) {
        let others = (1..32)
            .map(Reg)
            .filter(|register| !pinned.contains(register));
        let best = others.max_by_key(|&register| weight(register));
        match (
            best,
            pinned.iter_mut().min_by_key(|register| weight(**register)),
        ) {
            (Some(best), Some(worst)) if weight(best) > weight(*worst) + WORTH_A_CHANGE => {
                *worst = best
            }
            _ => break,
        }
    }
    pinned
}
