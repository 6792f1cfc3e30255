//! A failure that the SDK finds is shown at the author's line.

use r55_test::{Error, prelude::v2::*};
use test_piggybank::{Poker, first_edition::OldReader};

use crate::ALICE;
use crate::piggybank::{SOURCE, assert_says, deployed, line};

const OLD_SOURCE: &str = include_str!("../piggybank/src/first_edition.rs");

/// The last backtrace has this reason, and starts at the line with this comment.
#[track_caller]
fn assert_blames(error: &Error, reason: &str, source: &str, comment: &str) {
    let text = error.to_string();
    let backtrace = Vec::from_iter(text.rsplit("\n\n").next().unwrap().lines());
    assert!(backtrace[0].contains(reason), "{text}");
    assert!(text.contains(&format!("\n└─ {reason}")), "{text}");
    assert!(backtrace[1].starts_with("   0: test_piggybank::"), "{text}");
    let place = format!(".rs:{}", line(source, comment));
    assert!(backtrace[2].ends_with(&place), "{place}\n{text}");
}

#[track_caller]
fn assert_has_no_data(error: &Error) {
    assert!(error.is(CallError::<String>::NoCode), "{error}");
}

#[test]
fn an_answer_that_does_not_decode_is_named() -> TestResult {
    let (mut chain, bank) = deployed()?;
    let reader = chain.deploy(OldReader::deploy())?;
    let reason = "reverted, since the answer of Piggybank@0x5FbDB2.total does not decode";

    let error = chain.view(bank.misread(bank.address())).unwrap_err();
    assert_blames(&error, reason, SOURCE, "misread");
    assert_says(&error, &["\nhelp: declare the result that the callee has"]);
    assert_has_no_data(&error);

    let error = chain.view(reader.misread(bank.address())).unwrap_err();
    assert_blames(&error, reason, OLD_SOURCE, "old misread");
    assert_has_no_data(&error);
    Ok(())
}

#[test]
fn a_callee_with_no_code_is_named() -> TestResult {
    let (mut chain, bank) = deployed()?;
    let reader = chain.deploy(OldReader::deploy())?;
    let poker = chain.deploy(Poker::deploy())?;
    let reason = format!("reverted, since there is no contract at {ALICE}");
    for (error, source, comment) in [
        (chain.view(bank.misread(ALICE)).err(), SOURCE, "misread"),
        (
            chain.view(reader.misread(ALICE)).err(),
            OLD_SOURCE,
            "old misread",
        ),
        // No answer is due, so the call is never made.
        (chain.view(poker.poke_at(ALICE)).err(), SOURCE, "poke"),
    ] {
        let error = error.unwrap();
        assert_blames(&error, &reason, source, comment);
        assert_has_no_data(&error);
    }
    Ok(())
}

#[test]
fn a_callees_empty_revert_is_shown_at_the_call() -> TestResult {
    let (mut chain, bank) = deployed()?;
    let error = chain.view(bank.ask_absent(bank.address())).unwrap_err();
    assert_blames(&error, "reverted with no data", SOURCE, "absent");
    assert_says(error, &["help: no function has this selector"]);
    Ok(())
}

#[test]
fn a_call_that_went_well_is_not_blamed() -> TestResult {
    let (mut chain, bank) = deployed()?;
    let reader = chain.deploy(OldReader::deploy())?;
    let error = chain.view(reader.give_up(bank.address())).unwrap_err();
    assert_says(error, &["OldReader.giveUp reverted with no data"]);
    Ok(())
}

#[test]
fn a_checked_operator_shows_the_authors_line_first() -> TestResult {
    let (mut chain, bank) = deployed()?;
    let overflow = "reverted with panic: arithmetic underflow or overflow";
    for ([a, b], c, reason, comment) in [
        ([0, 1], U256::ONE, overflow, "minus"),
        ([3, 1], U256::MAX, overflow, "times"),
        ([3, 0], U256::ONE, "reverted with panic: division", "over"),
    ] {
        let call = bank.mix(U256::from(a), U256::from(b), c);
        assert_blames(&chain.view(call).unwrap_err(), reason, SOURCE, comment);
    }
    Ok(())
}
