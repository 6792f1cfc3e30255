//! `invariant`

use r55_test::proptest::test_runner::TestCaseResult;
use r55_test::{Error, prelude::v2::*};
use test_piggybank::PiggybankHandle;

use crate::ALICE;
use crate::piggybank::{assert_says, deployed, output_of};

const BOB: Address = Address::repeat_byte(0xB0);

fn is_solvent(chain: &mut Chain, bank: PiggybankHandle) -> TestCaseResult {
    let owed = chain.view(bank.balance_of(ALICE))? + chain.view(bank.balance_of(BOB))?;
    assert!(owed <= chain.balance(bank.address()), "it owes {owed}");
    Ok(())
}

#[test]
fn a_bug_is_found_from_the_abi_and_shrunk_to_the_calls_that_it_takes() -> TestResult {
    let (mut chain, bank) = deployed()?;
    let test = chain.invariant().contract(bank.address()).senders([ALICE]);
    let error = test.check(|chain| is_solvent(chain, bank)).unwrap_err();
    let text = error.to_string();
    let steps = Vec::from_iter(text.split("\n\n").nth(1).unwrap().lines());
    assert_eq!(steps.len(), 2, "{text}");
    assert_says(
        steps[0],
        &[&format!(
            "1. {ALICE}: Piggybank@0x5FbDB2.deposit() with 1 wei"
        )],
    );
    assert_says(steps[1], &[&format!(".give(to: {ALICE}, amount: 1)")]);
    assert_says(
        &text,
        &[
            "it owes 2\n",
            "└─ returned true",
            "again: PROPTEST_RNG_SEED=",
        ],
    );
    assert_eq!(chain.balance(ALICE), 0);
    Ok(())
}

#[test]
fn an_invariant_that_holds_passes() -> TestResult {
    let (mut chain, bank) = deployed()?;
    let stranger = Address::repeat_byte(7);
    (chain.invariant().senders([ALICE, BOB]).runs(8))
        .contract(bank.address())
        .skip("give")
        .call(between(0, 9u8), move |it| bank.give(stranger, it.into()))
        .check(|chain| {
            chain.send(bank.deposit().value(U256::ONE))?;
            assert_eq!(chain.view(bank.balance_of(Chain::SENDER))?, 1);
            is_solvent(chain, bank)
        })
}

#[test]
fn actions_are_steps_and_are_undone_if_they_fail() -> TestResult {
    let (mut chain, bank) = deployed()?;
    let error = (chain.invariant())
        .action("warp", any::<u32>(), |chain, time| {
            chain.set_timestamp(time.into());
            Ok(())
        })
        .action("stumble", Just(()), move |chain, ()| {
            chain.set_timestamp(u64::MAX);
            chain.send(bank.give(ALICE, U256::MAX)).map(drop)
        })
        .check(|chain| {
            assert!(U256::from(chain.block().timestamp) < 600);
            Ok(())
        });
    let sequence = format!("\n\n   1. {}: warp(600)\n\n", Chain::SENDER);
    assert_says(error.unwrap_err(), &[&sequence]);
    Ok(())
}

#[test]
fn a_run_of_reverts_does_not_pass() -> TestResult {
    let (mut chain, bank) = deployed()?;
    let mut test = |is_strict| {
        let gifts = between(U256::ONE, U256::MAX);
        let test = chain
            .invariant()
            .runs(4)
            .call(gifts, move |it| bank.give(BOB, it));
        let test = if is_strict {
            test.fail_on_revert()
        } else {
            test
        };
        test.check(|_| Ok(())).unwrap_err()
    };
    assert!(matches!(test(false), Error::Inconclusive(_)));
    assert_says(
        test(false),
        &[
            "only 0 of ",
            "Piggybank@0x5FbDB2.give\n",
            "Lacking(balance: 0)",
        ],
    );
    assert_says(
        test(true),
        &["amount: 1), which reverts\n\n", "Lacking(balance: 0)"],
    );
    Ok(())
}

#[test]
#[ignore = "it warns, for another test to read"]
fn has_one_call_that_always_reverts() -> TestResult {
    let (mut chain, bank) = deployed()?;
    (chain.invariant().runs(8))
        .call(Just(()), move |()| bank.deposit())
        .call(Just(()), move |()| bank.give(BOB, U256::MAX))
        .check(|_| Ok(()))
}

#[test]
fn a_function_that_never_succeeds_gets_a_warning() {
    let output = output_of("has_one_call_that_always_reverts", &[]);
    assert_says(
        output,
        &["1 passed", "calls of Piggybank@0x5FbDB2.give reverted"],
    );
}

#[test]
fn a_test_that_cannot_run_says_why() -> TestResult {
    let (mut chain, bank) = deployed()?;
    let (bank, holds) = (bank.address(), |_: &mut Chain| Ok(()));
    for (outcome, words) in [
        (chain.invariant().check(holds), "nothing to call"),
        (
            chain.invariant().contract(BOB).check(holds),
            "no contract whose ABI is known",
        ),
        (
            chain.invariant().contract(bank).senders([]).check(holds),
            "no senders",
        ),
        (
            chain.invariant().contract(bank).depth(0).check(holds),
            "a depth of 0",
        ),
        (
            chain.invariant().contract(bank).runs(0).check(holds),
            "only 0 of 0",
        ),
        (
            chain.invariant().contract(bank).skip("take").check(holds),
            r#"are ["deposit", "give"]"#,
        ),
        (
            chain.invariant().contract(bank).check(|_| panic!()),
            "fails before any call",
        ),
    ] {
        assert_says(outcome.unwrap_err(), &[words]);
    }
    Ok(())
}
