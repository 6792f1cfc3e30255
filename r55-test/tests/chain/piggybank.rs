//! The contracts of `tests/piggybank`, for the tests of the second edition.

use r55_test::{Error, prelude::v2::*};
use test_piggybank::{Piggybank, PiggybankHandle};

pub(crate) const SOURCE: &str = include_str!("../piggybank/src/lib.rs");

pub(crate) fn deployed() -> Result<(Chain, PiggybankHandle), Error> {
    let mut chain = Chain::from_manifest("tests/piggybank/Cargo.toml")?;
    let bank = chain.deploy(Piggybank::deploy(U256::ZERO))?;
    Ok((chain, bank))
}

/// The number of the line that ends in this comment.
pub(crate) fn line(source: &str, comment: &str) -> usize {
    let is_it = |line: &str| line.ends_with(&format!("// {comment}"));
    source.lines().position(is_it).unwrap() + 1
}

#[track_caller]
pub(crate) fn assert_says(text: impl ToString, parts: &[&str]) {
    let text = text.to_string();
    for part in parts {
        assert!(text.contains(part), "{part}\n\n{text}");
    }
}

/// What the tests with this name print, when they are run alone with these variables.
pub(crate) fn output_of(test: &str, variables: &[(&str, &str)]) -> String {
    let mut child = std::process::Command::new(std::env::current_exe().unwrap());
    child.args([test, "--include-ignored"]);
    let output = child.envs(variables.iter().copied()).output().unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}
