//! The second edition of the SDK, and its components, against Solidity and OpenZeppelin.

mod access;
mod basics;
mod erc20;
mod getters;
mod guide;
mod nft;
#[path = "../shared/random.rs"]
mod random;
mod safety;
mod signatures;
#[path = "../shared/twin_artifacts.rs"]
mod twin_artifacts;

use alloy_primitives::Address;
use r55::testing::{Arguments, Chain};
use r55_tests::{Twins, library_artifacts};

const OWNER: Address = Chain::SENDER;
const ALICE: Address = Address::repeat_byte(0xA1);
const BOB: Address = Address::repeat_byte(0xB0);

/// Empty chains that know the contracts of one package under `tests/library/`.
fn twins(package: &'static str) -> Twins {
    Twins::with_artifacts(&library_artifacts(package))
}

fn deployed(
    package: &'static str,
    name: &str,
    arguments: impl Arguments + Clone,
) -> (Twins, Address) {
    let mut twins = twins(package);
    let contract = twins.deploy(name, arguments);
    (twins, contract)
}

#[track_caller]
fn assert_artifacts_are_solcs(package: &'static str, names: &[&str]) {
    for name in names {
        twin_artifacts::assert_as_solcs(&library_artifacts(package), name);
    }
}
