//! What a run has been through. Nodes that agree prove nothing unless it was enough.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use r55::CacheStats;
use r55::revm::context::result::HaltReason;

use super::act::Act;
use super::block::{Outcome, Transaction};
use super::network::CROSSINGS;
use super::timeline::{Code, Phase};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Ending {
    Success,
    Revert,
    OutOfGas,
    Trap,
    /// The EVM's answer to the magic bytes, and R55's to code that may not run.
    NotRun,
    Invalid,
}

impl Ending {
    fn of(outcome: &Outcome) -> Self {
        let Ok(executed) = outcome else {
            return Self::Invalid;
        };
        match executed.halt {
            Some(HaltReason::OutOfGas(_)) => Self::OutOfGas,
            Some(HaltReason::OpcodeNotFound) => Self::NotRun,
            Some(_) => Self::Trap,
            None if executed.receipt.status.coerce_status() => Self::Success,
            None => Self::Revert,
        }
    }
}

#[derive(Default)]
pub(super) struct Tally {
    blocks: usize,
    endings: BTreeMap<(Phase, Code, Ending), usize>,
    /// What was tried with gas enough. The network has held each to the schedule's verdict.
    tried: BTreeSet<(Phase, Act, Code)>,
    gas_to_verify: BTreeSet<(Code, Phase, u64)>,
    pub reorganisations: usize,
    deepest: usize,
    /// How many reorganisations have undone the start of each phase.
    crossings: BTreeMap<Phase, usize>,
    /// What the first node has compiled while it ran blocks.
    baseline_pages: BTreeMap<Phase, u64>,
    optimised_programs: BTreeMap<Phase, u64>,
    /// The programs that it has prepared after its restart.
    pub warmed: usize,
    /// How many blocks have left the second node with fewer programs.
    evicting_blocks: usize,
}

impl Tally {
    pub(super) fn add_transaction(&mut self, phase: Phase, tx: &Transaction, outcome: &Outcome) {
        let ending = Ending::of(outcome);
        *self.endings.entry((phase, tx.code, ending)).or_default() += 1;
        if !tx.is_starved {
            self.tried.insert((phase, tx.act, tx.code));
        }
        if let (Act::Verify, Ending::Success, Ok(executed)) = (tx.act, ending, outcome) {
            self.gas_to_verify.insert((tx.code, phase, executed.gas));
        }
    }

    /// Takes the two nodes' caches as they were before the block and after it.
    pub(super) fn add_block(
        &mut self,
        phase: Phase,
        before: [CacheStats; 2],
        after: [CacheStats; 2],
    ) {
        self.blocks += 1;
        let pages = after[0].baseline_pages - before[0].baseline_pages;
        *self.baseline_pages.entry(phase).or_default() += pages;
        let programs = after[0].optimised_programs - before[0].optimised_programs;
        *self.optimised_programs.entry(phase).or_default() += programs;
        self.evicting_blocks += usize::from(after[1].programs < before[1].programs);
        assert_eq!(after[1].baseline_pages + after[1].optimised_programs, 0);
    }

    pub(super) fn add_reorganisation(&mut self, depth: usize, from: Phase, to: Phase) {
        self.reorganisations += 1;
        self.deepest = self.deepest.max(depth);
        for phase in Phase::ALL.into_iter().filter(|&it| to < it && it <= from) {
            *self.crossings.entry(phase).or_default() += 1;
        }
    }

    pub(super) fn crossings(&self, phase: Phase) -> usize {
        self.crossings.get(&phase).copied().unwrap_or_default()
    }

    pub(super) fn assert_complete(&self) {
        for phase in Phase::ALL {
            self.assert_every_act_and_ending(phase);
            let is_crossed = phase == Phase::Stock || self.crossings(phase) >= CROSSINGS;
            assert!(is_crossed, "too few reorganisations undid {phase:?}");
        }
        self.assert_only_the_repricing_changed_gas();
        assert!(self.warmed > 0 && self.evicting_blocks > 0);
        if cfg!(any(target_arch = "x86_64", target_arch = "aarch64")) {
            // Each of these brings a table of prices, for which all code is compiled anew.
            for phase in [Phase::V1Active, Phase::V2Active, Phase::Repriced] {
                assert!(
                    self.optimised_programs[&phase] > 0,
                    "nothing optimised in {phase:?}"
                );
            }
            for phase in [Phase::V2Active, Phase::Repriced] {
                assert!(
                    self.baseline_pages[&phase] > 0,
                    "no baseline code in {phase:?}"
                );
            }
        }
    }

    fn assert_every_act_and_ending(&self, phase: Phase) {
        for (act, _) in Act::WEIGHTS {
            for &code in act.codes() {
                let case = (phase, act, code);
                assert!(self.tried.contains(&case), "never tried: {case:?}");
            }
        }
        for code in Code::ALL {
            use Ending::{Invalid, NotRun, OutOfGas, Revert, Success, Trap};
            let endings: &[_] = match code {
                Code::Evm => &[Success, Revert, OutOfGas, Invalid],
                _ if phase.runs(code) => &[Success, Revert, OutOfGas, Trap, Invalid],
                _ => &[NotRun, Invalid],
            };
            for &ending in endings {
                let case = (phase, code, ending);
                assert!(self.endings.contains_key(&case), "never seen: {case:?}");
            }
        }
    }

    fn assert_only_the_repricing_changed_gas(&self) {
        let gas = |code: Code, is_repriced: bool| {
            let seen = self.gas_to_verify.iter();
            let seen = seen.filter(|it| it.0 == code && (it.1 >= Phase::Repriced) == is_repriced);
            let amounts = BTreeSet::from_iter(seen.map(|it| it.2));
            assert_eq!(
                amounts.len(),
                1,
                "one call of {code:?} code took {amounts:?}"
            );
            amounts
        };
        assert_eq!(gas(Code::V1, false), gas(Code::V1, true));
        assert_ne!(gas(Code::V2, false), gas(Code::V2, true));
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut endings = BTreeMap::<_, usize>::new();
        for (&(.., ending), count) in &self.endings {
            *endings.entry(ending).or_default() += count;
        }
        let transactions: usize = endings.values().sum();
        writeln!(
            f,
            "{} blocks, {transactions} transactions: {endings:?}",
            self.blocks
        )?;
        writeln!(
            f,
            "{} reorganisations, up to {} deep",
            self.reorganisations, self.deepest
        )?;
        writeln!(f, "those across a boundary: {:?}", self.crossings)?;
        writeln!(f, "baseline pages: {:?}", self.baseline_pages)?;
        writeln!(f, "optimised programs: {:?}", self.optimised_programs)?;
        writeln!(f, "gas to verify: {:?}", self.gas_to_verify)?;
        write!(
            f,
            "{} programs warmed, {} blocks evicted",
            self.warmed, self.evicting_blocks
        )
    }
}
