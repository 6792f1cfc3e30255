//! The SDK against alloy, solc and the host's own arithmetic and memory.

mod abi;
mod declarations;
mod description;
mod errors_and_events;
mod imported;
mod math;
mod misuse;
mod packed;

use proptest::test_runner::{Config, RngSeed};

fn seeded() -> Config {
    Config {
        rng_seed: RngSeed::Fixed(55),
        failure_persistence: None,
        ..Config::default()
    }
}
