//! What a test sets, and what it reads back.

use r55_test::prelude::*;
use test_subject::{Added, Subject};

use crate::{ALICE, deployed};

#[test]
fn a_call_has_its_sender_value_result_and_events() -> TestResult {
    let (mut chain, subject) = deployed()?;
    chain.set_sender(ALICE);
    chain.set_balance(ALICE, U256::from(9));
    let receipt = chain.send(subject.add(2).value(U256::from(4)))?;
    assert_eq!(receipt.returned, 3);
    assert_eq!(chain.balance(subject.address()), U256::from(4));

    let added = |by, total| Added { by, total };
    assert!(receipt.emitted_by(subject.address(), added(ALICE, 3)));
    assert!(!receipt.emitted_by(ALICE, added(ALICE, 3)));
    assert!(!receipt.emitted(added(ALICE, 2)));
    assert!(!receipt.emitted(added(Chain::SENDER, 3)));
    Ok(())
}

#[test]
fn a_deployment_has_its_value_and_events() -> TestResult {
    let (mut chain, _) = deployed()?;
    let receipt = chain.send_deployment(Subject::deploy(7).value(U256::ONE))?;
    let (by, total) = (Chain::SENDER, 7);
    assert!(receipt.emitted(Added { by, total }));
    assert_eq!(receipt.returned.address(), by.create(1));
    assert_eq!(chain.balance(by.create(1)), U256::ONE);
    Ok(())
}

#[test]
fn the_type_of_a_number_is_inferred() -> TestResult {
    let (mut chain, subject) = deployed()?;
    chain.set_balance(ALICE, "9".parse().unwrap());
    let balance = chain.balance(ALICE);
    chain.set_storage(subject.address(), B256::ZERO.into(), balance);
    assert_eq!(chain.view(subject.add(0))?, 9);
    Ok(())
}

#[test]
fn a_view_changes_nothing() -> TestResult {
    let (mut chain, subject) = deployed()?;
    assert_eq!(chain.view(subject.add(5))?, 6);
    assert_eq!(chain.view(subject.add(0))?, 1);
    assert_eq!(chain.nonce(Chain::SENDER), 1);
    Ok(())
}

#[test]
fn a_snapshot_restores_state_and_block_any_number_of_times() -> TestResult {
    let (mut chain, subject) = deployed()?;
    chain.set_block_number(5);
    chain.set_timestamp(60);
    let snapshot = chain.snapshot();
    for _ in 0..2 {
        assert_eq!(chain.send(subject.add(1))?.returned, 2);
        chain.set_timestamp(99);
        chain.restore(&snapshot);
        let block = chain.view(subject.block())?;
        assert_eq!(block, (U256::from(5), U256::from(60)));
    }
    Ok(())
}
