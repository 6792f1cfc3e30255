//! `R55_COVERAGE`

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use r55_test::prelude::v2::*;

use crate::piggybank::{SOURCE, assert_says, deployed, line, output_of};

#[test]
#[ignore = "another test records it"]
fn recorded_deposits() -> TestResult {
    let (mut chain, bank) = deployed()?;
    (0..3).try_for_each(|_| chain.send(bank.deposit()).map(drop))
}

#[test]
#[ignore = "another test records it"]
fn recorded_branch_and_panic() -> TestResult {
    let (mut chain, bank) = deployed()?;
    chain.view(bank.branch(true))?;
    let underflow = bank.mix(U256::ZERO, U256::ONE, U256::ONE);
    assert!(chain.view(underflow).unwrap_err().is(Panic::Overflow));
    Ok(())
}

fn fresh(name: &str) -> PathBuf {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&file, "").unwrap();
    file
}

fn record(tests: &str, file: &Path) -> String {
    output_of(tests, &[("R55_COVERAGE", file.to_str().unwrap())])
}

#[track_caller]
fn assert_counts(file: &Path, counts: &[(&str, u64)]) {
    let text = fs::read_to_string(file).unwrap();
    let (_, record) = text.split_once("/lib.rs\n").unwrap();
    for (comment, count) in counts {
        assert_says(
            record,
            &[&format!("DA:{},{count}\n", line(SOURCE, comment))],
        );
    }
}

#[test]
fn lines_add_up_over_threads_and_processes() {
    let file = fresh("sums.info");
    assert_says(record("coverage::recorded_", &file), &["2 passed"]);
    assert_counts(
        &file,
        &[
            ("constructor", 2),
            ("deposit", 3),
            ("left", 1),
            ("minus", 1),
        ],
    );
    assert_counts(
        &file,
        &[("right", 0), ("times", 0), ("give", 0), ("poke", 0)],
    );

    record("recorded_deposits", &file);
    assert_counts(&file, &[("constructor", 3), ("deposit", 6), ("left", 1)]);

    let text = fs::read_to_string(&file).unwrap();
    let sources = text.lines().filter_map(|line| line.strip_prefix("SF:"));
    let directory = Path::new("tests/piggybank/src").canonicalize().unwrap();
    let own = ["first_edition.rs", "lib.rs"].map(|name| directory.join(name));
    assert_eq!(Vec::from_iter(sources.map(PathBuf::from)), own);
}

#[test]
fn a_file_that_is_older_than_a_source_starts_afresh() {
    let file = fresh("old.info");
    record("recorded_branch", &file);
    let old = fs::File::options().write(true).open(&file).unwrap();
    old.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    record("recorded_deposits", &file);
    assert_counts(&file, &[("constructor", 1), ("deposit", 3), ("left", 0)]);
}

#[test]
fn a_file_that_holds_something_else_is_left_alone() {
    let file = fresh("notes.txt");
    fs::write(&file, "mine").unwrap();
    let output = record("recorded_deposits", &file);
    assert_says(
        output,
        &["1 failed", "R55_COVERAGE names: it holds something else"],
    );
    assert_eq!(fs::read_to_string(file).unwrap(), "mine");
}
