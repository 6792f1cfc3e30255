//! Chooses which guest registers are in host registers between blocks. The rest are in memory.
//!
//! The program has one common choice, which calls and returns rely on. A function, a loop within
//! that, and an innermost loop each change their parent's choice where that saves more than the
//! changes cost. Within a block, the register allocator is free to use every host register.

use super::graph::{End, Graph};
use super::loops::Loops;
use crate::Reg;
use crate::compiler::back_end::PINNED;
use std::{cmp::Reverse, ops::Range};

/// What each of the host's first registers holds.
pub(crate) type Pinning = [Reg; PINNED];

/// The region that has the program's common choice.
pub(crate) const COMMON: usize = 0;

/// Changing one register, and changing it back, takes two loads and two stores.
const CHANGE_COST: u64 = 4;

/// A loop is taken to run this many times, to this depth.
const ROUNDS: u64 = 4;
const DEEPEST: u32 = 3;

pub(crate) struct Regions {
    pub(crate) pinnings: Vec<Pinning>,
    of_block: Vec<u32>,
}

impl Regions {
    pub(super) fn choose(graph: &Graph, loops: &Loops) -> Self {
        let blocks = 0..graph.blocks.len();
        let traffic: Vec<_> = blocks.clone().map(|it| Traffic::of(graph, it)).collect();
        let mut common = [0; 32];
        for (traffic, depth) in traffic.iter().zip(&loops.depths) {
            traffic.add_to(&mut common, 1 + u64::from(*depth > 0));
        }
        let ranked = by_saving(&common);
        let mut regions = Self {
            pinnings: vec![std::array::from_fn(|index| ranked[index])],
            of_block: vec![COMMON as u32; blocks.len()],
        };

        // The ranges of each kind are disjoint, so each kind takes linear time.
        let functions = find_functions(graph).into_iter().map(|range| (range, 1));
        let loop_ranges = loops.outermost.iter().chain(&loops.innermost);
        for (range, rounds) in functions.chain(loop_ranges.map(|it| (it.clone(), ROUNDS))) {
            let own_depth = loops.depths[range.clone()].iter().min().unwrap_or(&0);
            let (mut savings, mut changes) = ([0; 32], 1);
            for block in range.clone() {
                let weight = rounds * ROUNDS.pow((loops.depths[block] - own_depth).min(DEEPEST));
                traffic[block].add_to(&mut savings, weight);
                if leaves_and_comes_back(graph.blocks[block].end) {
                    changes += weight;
                }
            }
            let parent = regions.pinnings[regions.of_block[range.start] as usize];
            let adapted = adapt(parent, &savings, changes * CHANGE_COST);
            if adapted != parent {
                regions.of_block[range].fill(regions.pinnings.len() as u32);
                regions.pinnings.push(adapted);
            }
        }
        regions
    }

    /// The region whose registers a block starts with.
    pub(crate) fn at_start(&self, graph: &Graph, block: usize) -> usize {
        match graph.blocks[block].is_landing {
            true => COMMON,
            false => self.of_block[block] as usize,
        }
    }

    /// The region whose registers a block ends with.
    pub(crate) fn at_end(&self, graph: &Graph, block: usize) -> usize {
        match graph.blocks[block].end {
            End::Jump(next) => self.at_start(graph, next as usize),
            End::Branch { .. } => self.of_block[block] as usize,
            _ => COMMON,
        }
    }
}

fn leaves_and_comes_back(end: End) -> bool {
    matches!(end, End::Call { .. } | End::IndirectJump | End::Syscall)
}

/// The registers that a block would load and store if all were in memory, a bit for each.
struct Traffic {
    loaded: u32,
    stored: u32,
}

impl Traffic {
    fn of(graph: &Graph, block: usize) -> Self {
        let (mut loaded, mut stored) = (0, 0);
        for step in &graph.listing.steps[graph.blocks[block].steps.clone()] {
            for source in step.instruction.sources() {
                loaded |= 1 << source.0 & !stored;
            }
            stored |= step.instruction.destination().map_or(0, |it| 1 << it.0);
        }
        Self { loaded, stored }
    }

    fn add_to(&self, savings: &mut [u64; 32], weight: u64) {
        for mut registers in [self.loaded, self.stored] {
            while registers != 0 {
                savings[registers.trailing_zeros() as usize] += weight;
                registers &= registers - 1;
            }
        }
    }
}

/// The stretches between the targets of calls.
fn find_functions(graph: &Graph) -> Vec<Range<usize>> {
    let count = graph.blocks.len();
    let ends = (1..=count).filter(|&end| end == count || graph.blocks[end].starts_function);
    ends.scan(0, |start, end| Some(std::mem::replace(start, end)..end))
        .collect()
}

/// `x1` to `x31`, the one that saves most first.
fn by_saving(savings: &[u64; 32]) -> [Reg; 31] {
    let mut registers = std::array::from_fn(|index| Reg(index as u8 + 1));
    registers.sort_by_key(|register| Reverse(savings[usize::from(register.0)]));
    registers
}

fn adapt(mut pinning: Pinning, savings: &[u64; 32], cost: u64) -> Pinning {
    let saving = |register: Reg| savings[usize::from(register.0)];
    if savings.iter().all(|&saving| saving <= cost) {
        return pinning;
    }
    for candidate in by_saving(savings) {
        if !pinning.contains(&candidate)
            && let Some(worst) = pinning.iter_mut().rev().min_by_key(|it| saving(**it))
            && saving(candidate) > saving(*worst) + cost
        {
            *worst = candidate;
        }
    }
    pinning
}
