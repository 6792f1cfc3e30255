//! The lock is held throughout a guarded method, and free after every way out of one.

use alloy_primitives::Bytes;
use alloy_sol_types::{Revert, SolCall, SolError};
use r55_tests::{Twins, abi::Guarded::*};

/// One call that leaves in each way, and the revert data that it gives when the lock is free.
fn exits() -> (Vec<Bytes>, Vec<Bytes>) {
    let failure = Revert::from("failed").abi_encode();
    let exits = [
        (stepCall::new((false,)).abi_encode(), vec![]),
        (stepCall::new((true,)).abi_encode(), failure),
        (retryCall {}.abi_encode(), vec![]),
        (runLockedCall::new((vec![],)).abi_encode(), vec![]),
        (closeCall {}.abi_encode(), vec![]),
        (stepsCall {}.abi_encode(), vec![]),
    ];
    exits
        .into_iter()
        .map(|(call, reason)| (call.into(), reason.into()))
        .unzip()
}

#[test]
fn each_way_out_frees_the_lock_for_the_next_call_of_the_transaction() {
    let (mut twins, (calls, reasons)) = (Twins::default(), exits());
    let guarded = twins.deploy("Guarded", ());
    assert_eq!(twins.call(guarded, runCall::new((calls,))), reasons);
    assert_eq!(twins.call(guarded, stepsCall {}), 2);
}

#[test]
fn no_guarded_method_can_be_reentered() {
    let (mut twins, (calls, _)) = (Twins::default(), exits());
    let guarded = twins.deploy("Guarded", ());
    let refusals = vec![Bytes::from(ReentrancyGuardReentrantCall::SELECTOR); calls.len()];
    assert_eq!(twins.call(guarded, runLockedCall::new((calls,))), refusals);
    assert_eq!(twins.call(guarded, stepsCall {}), 0);
}

#[test]
fn an_unguarded_method_can_be_reentered_and_leaves_the_lock_held() {
    let mut twins = Twins::default();
    let guarded = twins.deploy("Guarded", ());
    let calls = [closeUnlockedCall::SELECTOR, stepsCall::SELECTOR].map(Bytes::from);
    let reasons = twins.call(guarded, runLockedCall::new((calls.into(),)));
    assert_eq!(
        reasons,
        [Bytes::new(), ReentrancyGuardReentrantCall::SELECTOR.into()]
    );
}
