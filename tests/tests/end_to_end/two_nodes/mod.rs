//! Two nodes that share nothing run one seeded chain through every kind of change in a schedule.
//!
//! They differ in engine, in cache and in how they drive the EVM. Each block must give both the same
//! receipts and state root, and before activation the same as stock revm. Set `R55_CHAIN_SEED` for
//! another chain.

mod act;
mod block;
mod contracts;
mod executor;
mod genesis;
mod message;
mod network;
mod node;
mod state;
mod tally;
mod timeline;
mod traffic;
mod trie;

use serde_json::Value;

use genesis::Genesis;
use network::{Failure, Network};
use timeline::{Phase, Timeline};

const SEED: u64 = 55;

#[test]
fn they_agree_at_every_block() {
    let seed = std::env::var("R55_CHAIN_SEED").map_or(SEED, |seed| seed.parse().unwrap());
    let timeline = Timeline::with_phases_of(430);
    let file = Genesis::get().file(&timeline.schedule());
    let tally = Network::new(seed, timeline, [&file, &file]).run();
    let tally = tally.unwrap_or_else(|failure| panic!("{failure}"));
    println!("seed {seed}: {tally}");
    tally.assert_complete();
}

/// Runs a short chain in which the second node has one number of the schedule raised.
fn failure_after_raising(pointer: &str, amount: u64) -> Failure {
    let timeline = Timeline::with_phases_of(8);
    let mut other = timeline.schedule();
    let number = other.pointer_mut(pointer).unwrap();
    *number = Value::from(number.as_u64().unwrap() + amount);

    let [first, second] = [timeline.schedule(), other].map(|it| Genesis::get().file(&it));
    let run = Network::new(SEED, timeline, [&first, &second]).run();
    let failure = run.err().expect("the nodes should have split");
    assert!(failure.what.contains("the second node"), "{failure}");
    failure
}

#[test]
fn a_node_that_activates_one_block_late_is_caught() {
    let failure = failure_after_raising("/0/block", 1);
    assert_eq!(failure.number, timeline::GENESIS.number + 8, "{failure}");
}

#[test]
fn a_node_with_one_other_price_is_caught() {
    let failure = failure_after_raising("/2/prices/multiply", 1);
    assert_eq!(failure.phase, Phase::Repriced, "{failure}");
}
