//! Chooses which of the contract's registers live in the host's.
//!
//! The program has one choice, which indirect jumps rely on. A function, a loop within that, and an
//! innermost loop each change their parent's choice where that saves more than the changes cost.

use super::plan::Step;
use crate::Reg;
use crate::instruction::Opcode;
use std::{cmp::Reverse, ops::Range};

/// The region of all that keeps the program's choice.
pub(super) const COMMON: usize = 0;

/// Code that calls out more often than this would spend its time changing registers.
const STEPS_PER_CALL: usize = 32;

/// The weighted uses that a change must save, to pay for two loads and two stores.
const WORTH_A_CHANGE: u64 = 6;

/// A loop is taken to run this many times, to this depth.
const ROUNDS: u64 = 4;
const DEEPEST: u32 = 3;

pub(super) struct Regions<const HOST: usize> {
    /// For each region, what each of the host's registers holds.
    pub(super) pinned: Vec<[Reg; HOST]>,
    /// For each step, its region. It changes only at an entry.
    pub(super) of_step: Vec<u32>,
}

pub(super) fn choose<const HOST: usize>(steps: &[Step]) -> Regions<HOST> {
    let Loops {
        depths,
        outermost,
        innermost,
    } = find_loops(steps);
    let mut common_uses = [0; 32];
    for register in steps.iter().flat_map(|step| step.instruction.registers()) {
        common_uses[usize::from(register.0)] += 1;
    }
    let ranked = by_use(&common_uses);
    let mut pinned = vec![std::array::from_fn(|index| ranked[index])];
    let mut of_step = vec![COMMON as u32; steps.len()];

    // The ranges of each kind are disjoint, so each kind takes linear time.
    let functions = find_functions(steps).into_iter().map(|range| (range, 1));
    let loops = outermost
        .into_iter()
        .chain(innermost)
        .map(|range| (range, ROUNDS));
    for (range, rounds) in functions.chain(loops) {
        let (body, depths) = (&steps[range.clone()], &depths[range.clone()]);
        let calls = body.iter().filter(|step| is_call(step)).count();
        if calls * STEPS_PER_CALL > body.len() {
            continue;
        }
        let own_depth = depths.iter().copied().min().unwrap_or(0);
        let mut uses = [0; 32];
        for (step, depth) in body.iter().zip(depths) {
            let weight = rounds * ROUNDS.pow((depth - own_depth).min(DEEPEST));
            step.instruction
                .registers()
                .for_each(|register| uses[usize::from(register.0)] += weight);
        }
        let parent = pinned[of_step[range.start] as usize];
        let adapted = adapt(parent, &uses);
        if adapted != parent {
            of_step[range].fill(pinned.len() as u32);
            pinned.push(adapted);
        }
    }
    Regions { pinned, of_step }
}

fn is_call(step: &Step) -> bool {
    matches!(step.instruction.opcode, Opcode::Jal | Opcode::Jalr)
        && step.instruction.rd != Reg::ZERO
}

/// The stretches between the targets of calls.
fn find_functions(steps: &[Step]) -> Vec<Range<usize>> {
    let mut is_called = vec![false; steps.len()];
    for target in steps
        .iter()
        .filter(|step| is_call(step))
        .filter_map(|step| step.target)
    {
        is_called[target as usize] = true;
    }
    let ends = (1..steps.len())
        .filter(|&index| is_called[index])
        .chain([steps.len()]);
    ends.scan(0, |start, end| Some(std::mem::replace(start, end)..end))
        .collect()
}

struct Loops {
    /// For each step, how many loop heads it is within.
    depths: Vec<u32>,
    outermost: Vec<Range<usize>>,
    innermost: Vec<Range<usize>>,
}

/// A loop runs from the target of backward jumps to the last of them.
fn find_loops(steps: &[Step]) -> Loops {
    let mut ends = vec![0; steps.len()];
    for (index, step) in steps.iter().enumerate().filter(|(_, step)| !is_call(step)) {
        if let Some(head) = step.target.filter(|&head| head as usize <= index) {
            ends[head as usize] = index + 1;
        }
    }
    let mut depth_changes = vec![0i32; steps.len() + 1];
    let (mut outermost, mut innermost) = (Vec::<Range<usize>>::new(), Vec::<Range<usize>>::new());
    for (head, end) in ends.into_iter().enumerate().filter(|&(_, end)| end > 0) {
        depth_changes[head] += 1;
        depth_changes[end] -= 1;
        match outermost.last_mut() {
            Some(outer) if outer.end > head => outer.end = outer.end.max(end),
            _ => outermost.push(head..end),
        }
        match innermost.last_mut() {
            Some(outer) if outer.end >= end => *outer = head..end,
            Some(overlapping) if overlapping.end > head => {}
            _ => innermost.push(head..end),
        }
    }
    let depths = depth_changes.iter().scan(0, |depth, change| {
        *depth += change;
        Some(*depth as u32)
    });
    Loops {
        depths: depths.collect(),
        outermost,
        innermost,
    }
}

/// `x1` to `x31`, the most used first.
fn by_use(uses: &[u64; 32]) -> [Reg; 31] {
    let mut registers = std::array::from_fn(|index| Reg(index as u8 + 1));
    registers.sort_by_key(|register| Reverse(uses[usize::from(register.0)]));
    registers
}

fn adapt<const HOST: usize>(mut pinned: [Reg; HOST], uses: &[u64; 32]) -> [Reg; HOST] {
    let weight = |register: Reg| uses[usize::from(register.0)];
    let candidates = (1..32)
        .map(Reg)
        .filter(|&register| weight(register) > WORTH_A_CHANGE);
    let mut candidates: Vec<_> = candidates.collect();
    candidates.sort_by_key(|&register| Reverse(weight(register)));
    for candidate in candidates {
        if !pinned.contains(&candidate)
            && let Some(worst) = pinned.iter_mut().min_by_key(|register| weight(**register))
            && weight(candidate) > weight(*worst) + WORTH_A_CHANGE
        {
            *worst = candidate;
        }
    }
    pinned
}
