//! The quick version: each kept input, and seeded changes to it or random bytes.

use std::cell::Cell;
use std::fs;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};

fn run(target: &str, check: fn(&[u8]) -> bool, cases: u32) {
    let files = fs::read_dir(format!("inputs/{target}")).unwrap();
    let mut kept = Vec::from_iter(files.map(|file| fs::read(file.unwrap().path()).unwrap()));
    kept.sort();
    kept.iter().for_each(|input| _ = check(input));

    let edits = vec((any::<Index>(), prop_oneof![any::<u8>(), 0..3u8]), 1..4);
    let changed = (select(kept), edits).prop_map(|(mut input, edits)| {
        for (index, byte) in edits {
            *index.get_mut(&mut input) = byte;
        }
        input
    });
    let mut runner = TestRunner::new(Config {
        cases,
        rng_seed: RngSeed::Fixed(55),
        failure_persistence: None,
        ..Config::default()
    });
    let far = Cell::new(0);
    let outcome = runner.run(&prop_oneof![changed, vec(any::<u8>(), 0..300)], |input| {
        far.set(far.get() + u32::from(check(&input)));
        Ok(())
    });
    outcome.unwrap();
    assert!(far.get() > cases / 20, "only {} inputs got far", far.get());
}

#[test]
fn abi() {
    run("abi", crate::abi::check, 20_000);
}

#[test]
fn engines() {
    run("engines", crate::engines::check, 3_000);
}

#[test]
fn image() {
    run("image", crate::image::check, 10_000);
}

#[test]
fn pack() {
    run("pack", crate::pack::check, 5_000);
}

#[test]
fn schedule() {
    run("schedule", crate::schedule::check, 10_000);
}

#[test]
fn syscalls() {
    run("syscalls", crate::syscalls::check, 1_000);
}
