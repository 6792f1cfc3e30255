//! The SDK's pure logic, on the host, against alloy.

mod abi;
mod description;
mod errors_and_events;
mod math;

use proptest::test_runner::{Config, RngSeed};

fn seeded() -> Config {
    Config {
        rng_seed: RngSeed::Fixed(55),
        failure_persistence: None,
        ..Config::default()
    }
}
