//! A chain's schedule of rules.

mod before_activation;
mod json;
mod life_cycle;
mod repricing;

use r55::{Config, Schedule, testing::Chain};

use crate::support::*;

/// The schedule that a genesis file with this JSON has.
pub(crate) fn config_with(schedule: serde_json::Value) -> Config {
    let mut config = new_config();
    config.schedule = serde_json::from_value::<Schedule>(schedule).unwrap();
    config
}

fn chain_under<const N: usize>(
    schedule: serde_json::Value,
    contracts: [(r55::revm::primitives::Address, Vec<u8>); N],
) -> Chain {
    chain_with(contracts).with_config(config_with(schedule))
}
