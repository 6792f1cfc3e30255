//! Errors and panics revert with Solidity's bytes, and undo writes and logs.

use alloy_primitives::Address;
use alloy_sol_types::{Panic, PanicKind, Revert, SolCall, SolError};
use proptest::{prelude::*, sample::select};
use r55_tests::{Twins, abi::Counter::*};

use crate::{OWNER, random};

const START: u64 = 2;

fn counter() -> (Twins, Address) {
    let mut twins = Twins::default();
    let counter = twins.deploy("Counter", (START, START));
    (twins, counter)
}

#[track_caller]
fn assert_undone<E: SolError + PartialEq + std::fmt::Debug>(call: impl SolCall, error: E) {
    let (mut twins, counter) = counter();
    let receipt = twins.send(OWNER, counter, call).rust;
    assert_eq!(receipt.error(), Some(error));
    assert_eq!(receipt.logs, []);
    assert_eq!(twins.call(counter, countCall {}), START);
}

#[test]
fn an_err_behind_a_type_alias_undoes_the_write_and_the_log() {
    assert_undone(
        addUpToCall::new((5, 6)),
        OverLimit {
            count: START + 5,
            limit: 6,
        },
    );
}

#[test]
fn an_err_in_a_constructor_leaves_no_contract() {
    let mut twins = Twins::default();
    let receipt = twins
        .run(|chain| chain.tx().deploy("Counter", (7u64, 6u64)))
        .rust;
    assert_eq!(receipt.error(), Some(OverLimit { count: 7, limit: 6 }));
    assert!(twins.rust.code(OWNER.create(0)).is_empty());
}

#[test]
fn overflow_is_panic_0x11() {
    assert_undone(
        addCall { amount: u64::MAX },
        Panic::from(PanicKind::UnderOverflow),
    );
    assert_undone(
        subtractCall { amount: START + 1 },
        Panic::from(PanicKind::UnderOverflow),
    );
}

#[test]
fn division_by_zero_is_panic_0x12() {
    assert_undone(
        divideCall { divisor: 0 },
        Panic::from(PanicKind::DivisionByZero),
    );
}

#[test]
fn a_bad_index_is_panic_0x32() {
    assert_undone(
        addPrimeCall { index: 3 },
        Panic::from(PanicKind::ArrayOutOfBounds),
    );
}

#[test]
fn a_panic_with_a_message_is_an_error_string() {
    assert_undone(
        addToEvenCall { amount: 1 },
        Revert::from("the count is odd"),
    );
}

#[test]
fn random_transactions_match_the_twin() {
    let number = || select(&[0, 1, 2, 7, 1 << 32, 1 << 63, u64::MAX - START, u64::MAX]);
    let calls = prop_oneof![
        Just(countCall {}.abi_encode()),
        number().prop_map(|amount| addCall { amount }.abi_encode()),
        number().prop_map(|amount| subtractCall { amount }.abi_encode()),
        number().prop_map(|divisor| divideCall { divisor }.abi_encode()),
        (0..5u32).prop_map(|index| addPrimeCall { index }.abi_encode()),
        (number(), number()).prop_map(|args| addUpToCall::new(args).abi_encode()),
        number().prop_map(|amount| addToEvenCall { amount }.abi_encode()),
    ];
    let errors = [OverLimit::SELECTOR, Panic::SELECTOR, Revert::SELECTOR];
    random::compare(counter, calls).assert_all("Counter", &errors);
}
