//! The harness notices each kind of difference that it claims to.

use alloy_primitives::hex;
use r55_tests::{Twins, solidity_artifacts};

use crate::ALICE;

/// Calls EVM code on one chain, and an account without code on the other.
fn compare_with_nothing(code: &[u8]) {
    let mut twins = Twins::with_artifacts(solidity_artifacts());
    twins.rust.set_code(ALICE, code);
    twins.run(|chain| chain.tx().send_raw(ALICE, []));
}

#[test]
#[should_panic = "statuses differ"]
fn a_revert() {
    compare_with_nothing(&hex!("5f 5f fd"));
}

#[test]
#[should_panic = "outputs differ"]
fn a_returned_byte() {
    compare_with_nothing(&hex!("6001 5f f3"));
}

#[test]
#[should_panic = "logs differ"]
fn an_empty_log() {
    compare_with_nothing(&hex!("5f 5f a0"));
}

#[test]
#[should_panic = "states differ"]
fn a_stored_word() {
    compare_with_nothing(&hex!("6001 5f 55"));
}

#[test]
#[should_panic = "states differ"]
fn a_created_account() {
    compare_with_nothing(&hex!("5f 5f 5f f0"));
}
