//! `for_all`

use std::cell::Cell;

use r55_test::{Error, prelude::v2::*};

use crate::ALICE;
use crate::piggybank::{assert_says, deployed, output_of};

#[test]
fn each_case_starts_from_the_same_chain_which_is_left_as_it_was() -> TestResult {
    let (mut chain, bank) = deployed()?;
    let cases = Cell::new(0);
    chain.for_all(any::<u64>(), |chain, wei| {
        prop_assume!(wei != 1);
        chain.send(bank.deposit().value(wei.into()))?;
        assert_eq!(chain.view(bank.total())?, wei);
        chain.set_sender(ALICE);
        cases.set(cases.get() + 1);
        Ok(())
    })?;
    assert_eq!(cases.get(), 256);
    assert_eq!(chain.view(bank.total())?, 0);
    assert_eq!(chain.sender(), Chain::SENDER);
    Ok(())
}

#[test]
fn a_revert_is_shrunk_and_traced() -> TestResult {
    let (mut chain, bank) = deployed()?;
    let outcome = chain.for_all(between(U256::ONE, U256::MAX), |chain, b| {
        chain.view(bank.mix(u256!(1234), b, U256::ONE))?;
        Ok(())
    });
    let parts = [
        "the property fails for 1235\n",
        "mix(a: 1234, b: 1235, c: 1)",
    ];
    assert_says(outcome.unwrap_err(), &parts);
    Ok(())
}

#[test]
fn a_test_that_assumes_too_much_does_not_pass() -> TestResult {
    let (mut chain, _) = deployed()?;
    let outcome = chain.for_all(any::<Address>(), |_, address| {
        prop_assume!(address == ALICE);
        Ok(())
    });
    assert!(
        matches!(outcome, Err(Error::Inconclusive(_))),
        "{outcome:?}"
    );
    Ok(())
}

#[test]
#[ignore = "it fails, for another test to read"]
fn fails_for_a_random_salt() -> TestResult {
    let (mut chain, bank) = deployed()?;
    chain.for_all(
        (any::<u64>(), (0..u64::MAX).no_shrink()),
        |chain, (wei, _)| {
            chain.send(bank.deposit().value(wei.into()))?;
            assert!(chain.view(bank.total())? < 500, "too rich");
            Ok(())
        },
    )
}

#[test]
fn a_failure_is_printed_once_with_a_command_that_finds_it_again() {
    let test = "properties::fails_for_a_random_salt";
    let output = output_of(test, &[]);
    assert_says(&output, &["too rich\n", "deposit() [R55, 500 wei"]);
    assert_eq!(output.matches("panicked at").count(), 1, "{output}");
    assert_eq!(output.matches("] depositing").count(), 1, "{output}");

    let (_, command) = output.split_once("again: PROPTEST_RNG_SEED=").unwrap();
    let (seed, command) = command.split_once(' ').unwrap();
    assert!(
        command.starts_with(&format!("cargo test {test}\n")),
        "{output}"
    );
    let case = output
        .lines()
        .find(|it| it.contains("fails for (500, "))
        .unwrap();
    assert_says(output_of(test, &[("PROPTEST_RNG_SEED", seed)]), &[case]);
}
