//! A Rust contract that calls Solidity ones.

use alloy_primitives::{Address, Bytes, U256};
use alloy_sol_types::SolCall;
use r55_tests::{
    Twins,
    abi::{EvmCaller::*, ValueStore},
};

use crate::{ALICE, OWNER};

const LIMIT: U256 = U256::from_limbs([1, 2, 3, 4]);

fn caller() -> (Twins, Address) {
    let mut twins = Twins::default();
    let caller = twins.deploy("EvmCaller", ());
    (twins, caller)
}

fn counting_bytes(len: usize) -> Bytes {
    (1..=u8::MAX).cycle().take(len).collect()
}

#[test]
fn it_sets_and_gets_a_value() {
    let (mut twins, caller) = caller();
    let target = twins.deploy_solidity("ValueStore", (LIMIT,));
    let receipt = twins
        .send(OWNER, caller, setValueCall::new((target, LIMIT)))
        .rust;
    let event = ValueStore::ValueSet {
        setter: caller,
        value: LIMIT,
    };
    assert_eq!(receipt.events::<ValueStore::ValueSet>(), [event]);
    assert_eq!(twins.call(caller, getValueCall { target }), LIMIT);
}

#[test]
fn a_custom_error_passes_up() {
    let (mut twins, caller) = caller();
    let target = twins.deploy_solidity("ValueStore", (LIMIT,));
    let value = LIMIT + U256::ONE;
    let receipt = twins
        .send(OWNER, caller, setValueCall { target, value })
        .rust;
    assert_eq!(
        receipt.error(),
        Some(ValueStore::ValueTooLarge {
            value,
            limit: LIMIT
        })
    );
}

#[test]
fn any_revert_passes_up_unchanged() {
    let (mut twins, caller) = caller();
    let word_one = U256::ONE.to_be_bytes_vec().into();
    for data in [0, 1, 4, 33, 4096]
        .map(counting_bytes)
        .into_iter()
        .chain([word_one])
    {
        let target = twins.deploy_solidity("CannedAnswer", (true, data.clone()));
        let set = twins.send(OWNER, caller, setValueCall::new((target, LIMIT)));
        let get = twins.send(OWNER, caller, getValueCall { target });
        for receipt in [set.rust, get.rust] {
            assert!(!receipt.is_success());
            assert_eq!(receipt.output, data);
        }
    }
}

#[test]
fn a_target_without_code_is_a_revert() {
    let (mut twins, caller) = caller();
    assert!(
        !twins
            .send(OWNER, caller, setValueCall::new((ALICE, LIMIT)))
            .rust
            .is_success()
    );
    assert!(
        !twins
            .send(OWNER, caller, getValueCall { target: ALICE })
            .rust
            .is_success()
    );
}

#[test]
fn an_answer_may_be_too_long_but_not_too_short() {
    let (mut twins, caller) = caller();
    for len in [0, 1, 31, 32, 33, 4096] {
        let data = counting_bytes(len);
        let target = twins.deploy_solidity("CannedAnswer", (false, data.clone()));
        let receipt = twins.send(OWNER, caller, getValueCall { target }).rust;
        let answer = receipt.is_success().then_some(&receipt.output[..]);
        assert_eq!(answer, data.get(..32), "{len} bytes");
        // A function with no result ignores the answer.
        twins.call(caller, setValueCall::new((target, LIMIT)));
    }
}

#[test]
fn a_view_calls_statically() {
    let (mut twins, caller) = caller();
    // sstore(0, 1), then return a word.
    let writer = alloy_primitives::hex!("6001 5f 55 6020 5f f3");
    twins.rust.set_code(ALICE, writer);
    twins.solidity.set_code(ALICE, writer);
    assert!(
        !twins
            .send(OWNER, caller, getValueCall { target: ALICE })
            .rust
            .is_success()
    );
    twins.call(caller, setValueCall::new((ALICE, LIMIT)));
}
