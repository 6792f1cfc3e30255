//! Gives each block to every node and compares their answers, with reorganisations and restarts.

use std::{fmt, panic};

use alloy_primitives::{B256, U256};
use fastrand::Rng;

use super::block::{Block, Outcome, verdict_of};
use super::genesis::BEACON_ROOTS;
use super::node::{Client, Node};
use super::tally::Tally;
use super::timeline::{Code, GENESIS, Phase, Time, Timeline};
use super::traffic::Traffic;

/// How many reorganisations go back across each boundary, at least.
pub(super) const CROSSINGS: usize = 3;

pub(super) struct Failure {
    seed: u64,
    pub number: u64,
    pub phase: Phase,
    /// How many reorganisations came before, since a number recurs on each branch.
    branch: usize,
    pub what: String,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            seed,
            number,
            phase,
            branch,
            what,
        } = self;
        write!(
            f,
            "seed {seed}, block {number} ({phase:?}) of branch {branch}: {what}"
        )
    }
}

pub(super) struct Network {
    seed: u64,
    rng: Rng,
    timeline: Timeline,
    traffic: Traffic,
    first: Node,
    second: Node,
    stock: Node,
    /// The current branch, from genesis, with its state roots.
    branch: Vec<(Time, B256)>,
    tally: Tally,
}

impl Network {
    pub(super) fn new(seed: u64, timeline: Timeline, genesis_files: [&str; 2]) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut first = Node::new(Client::Tiered, genesis_files[0]);
        Self {
            seed,
            traffic: Traffic::new(rng.fork(), timeline),
            rng,
            timeline,
            branch: vec![(GENESIS, first.state().root())],
            first,
            second: Node::new(Client::Interpreting, genesis_files[1]),
            stock: Node::new(Client::Stock, genesis_files[0]),
            tally: Tally::default(),
        }
    }

    pub(super) fn run(mut self) -> Result<Tally, Failure> {
        let timeline = self.timeline;
        self.grow_to(timeline.middle_of(Phase::Repriced))?;
        self.second.restart();
        self.grow_to(timeline.middle_of(Phase::V1Closed))?;
        self.first.restart();
        self.tally.warmed = self.first.warm_cache(self.head());
        self.grow_to(timeline.last_block())?;
        self.assert_system_calls_followed_the_schedule();
        Ok(self.tally)
    }

    fn grow_to(&mut self, number: u64) -> Result<(), Failure> {
        while self.head().number < number {
            if let Some(depth) = self.reorganisation_due() {
                self.rewind(depth);
            }
            let block = self.traffic.block_after(self.head(), self.first.state());
            let import = panic::catch_unwind(panic::AssertUnwindSafe(|| self.import(&block)));
            let import = import.unwrap_or_else(|_| Err("it caused the panic above".into()));
            import.map_err(|what| Failure {
                seed: self.seed,
                number: block.time.number,
                phase: self.timeline.phase_at(block.time),
                branch: self.tally.reorganisations,
                what,
            })?;
        }
        let state = self.first.state();
        assert_eq!(state.root(), state.root_from_scratch());
        Ok(())
    }

    /// System calls have no receipts, so their count is all that shows when they ran.
    fn assert_system_calls_followed_the_schedule(&mut self) {
        let phases = self.branch.iter().map(|it| self.timeline.phase_at(it.0));
        let expected = phases.filter(|phase| phase.runs(Code::V2)).count();
        let storage = &self.first.state().stored.accounts[&BEACON_ROOTS].storage;
        assert_eq!(storage[&U256::ZERO], U256::from(expected));
    }

    fn import(&mut self, block: &Block) -> Result<(), String> {
        let phase = self.timeline.phase_at(block.time);
        let caches = |it: &Self| [&it.first, &it.second].map(|node| node.config.cache.stats());
        let caches_before = caches(self);

        let first = self.first.import(block);
        compare(block, &first, &self.second.import(block), "the second node")?;
        if phase == Phase::Stock {
            compare(block, &first, &self.stock.import(block), "stock revm")?;
        }

        let (outcomes, root) = first;
        for (index, (tx, outcome)) in block.transactions.iter().zip(&outcomes).enumerate() {
            if let Some(expected) = tx.act.verdict(tx.code, phase)
                && !tx.is_starved
                && expected != verdict_of(outcome)
            {
                return Err(format!(
                    "transaction {index} ({tx}) should be {expected:?}, but all have {outcome:?}"
                ));
            }
            self.traffic.contracts.learn(block.time.number, tx, outcome);
            self.tally.add_transaction(phase, tx, outcome);
        }
        self.tally.add_block(phase, caches_before, caches(self));
        self.branch.push((block.time, root));
        Ok(())
    }

    /// The depth of a reorganisation, if one comes now.
    fn reorganisation_due(&mut self) -> Option<usize> {
        let phase = self.phase();
        let depth = if phase != Phase::Stock && self.tally.crossings(phase) < CROSSINGS {
            let in_phase = |(time, _): &&(Time, B256)| self.timeline.phase_at(*time) == phase;
            let since_boundary = self.branch.iter().rev().take_while(in_phase).count();
            (self.rng.u8(..3) == 0).then(|| since_boundary + self.rng.usize(..4))
        } else {
            let deepest = 1 << self.rng.u32(..6);
            (self.rng.u8(..40) == 0).then(|| self.rng.usize(1..=deepest))
        };
        depth.filter(|&depth| depth < self.branch.len())
    }

    fn rewind(&mut self, depth: usize) {
        let abandoned = self.phase();
        self.branch.truncate(self.branch.len() - depth);
        self.tally
            .add_reorganisation(depth, abandoned, self.phase());

        let (Time { number, .. }, root) = self.branch[self.branch.len() - 1];
        self.traffic.contracts.rewind_to(number);
        self.stock.state().rewind_to(number);
        for node in [&mut self.first, &mut self.second] {
            node.state().rewind_to(number);
            assert_eq!(
                node.state().root(),
                root,
                "seed {}, back at block {number}",
                self.seed
            );
        }
    }

    fn head(&self) -> Time {
        self.branch[self.branch.len() - 1].0
    }

    fn phase(&self) -> Phase {
        self.timeline.phase_at(self.head())
    }
}

fn compare(
    block: &Block,
    (outcomes, root): &(Vec<Outcome>, B256),
    (others, other_root): &(Vec<Outcome>, B256),
    name: &str,
) -> Result<(), String> {
    for (index, tx) in block.transactions.iter().enumerate() {
        let (outcome, other) = (&outcomes[index], &others[index]);
        if outcome != other {
            return Err(format!(
                "transaction {index} ({tx})\nthe first node has {outcome:?}\n{name} has {other:?}"
            ));
        }
    }
    if root != other_root {
        return Err(format!(
            "the receipts agree, but the first node has the root {root}, and {name} {other_root}"
        ));
    }
    Ok(())
}
