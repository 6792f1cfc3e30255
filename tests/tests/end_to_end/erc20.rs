//! The token against its twin.

use alloy_primitives::{Address, U256};
use alloy_sol_types::{Panic, PanicKind, SolCall, SolError};
use proptest::{prelude::*, sample::select};
use r55_tests::{Twins, abi::ERC20::*};

use crate::{
    ALICE, BOB, HOLDING, OWNER,
    random::{self, account, amount},
    token_held_by_alice,
};

/// With room for other compilers. The benchmark has the exact bar.
const MAX_CODE_BYTES: usize = 4096;

fn any_call() -> impl Strategy<Value = Vec<u8>> {
    let getters = vec![
        nameCall {}.abi_encode(),
        symbolCall {}.abi_encode(),
        decimalsCall {}.abi_encode(),
        totalSupplyCall {}.abi_encode(),
        ownerCall {}.abi_encode(),
    ];
    prop_oneof![
        8 => (account(), amount()).prop_map(|args| mintCall::new(args).abi_encode()),
        6 => (account(), amount()).prop_map(|args| transferCall::new(args).abi_encode()),
        8 => (account(), amount()).prop_map(|args| approveCall::new(args).abi_encode()),
        8 => (account(), account(), amount())
            .prop_map(|args| transferFromCall::new(args).abi_encode()),
        2 => (account(),).prop_map(|args| balanceOfCall::new(args).abi_encode()),
        2 => (account(), account()).prop_map(|args| allowanceCall::new(args).abi_encode()),
        2 => (account(),).prop_map(|args| transferOwnershipCall::new(args).abi_encode()),
        1 => Just(renounceOwnershipCall {}.abi_encode()),
        3 => select(getters),
    ]
}

#[test]
fn random_transactions_match_the_twin() {
    let errors = [ERC20Errors::SELECTORS, &[Panic::SELECTOR]].concat();
    random::compare(token_held_by_alice, any_call()).assert_all("ERC20", &errors);
}

#[test]
fn it_describes_itself() {
    let (mut twins, token) = token_held_by_alice();
    assert_eq!(twins.call(token, nameCall {}), "R55 Token");
    assert_eq!(twins.call(token, symbolCall {}), "R55");
    assert_eq!(twins.call(token, decimalsCall {}), 18);
    assert_eq!(twins.call(token, ownerCall {}), OWNER);
    assert_eq!(twins.call(token, totalSupplyCall {}), HOLDING);
}

#[test]
fn the_constructor_refuses_what_solidity_does() {
    let mut twins = Twins::default();
    let ownerless = twins.run(|chain| chain.tx().deploy("ERC20", (Address::ZERO,)));
    assert_eq!(
        ownerless.rust.error(),
        Some(OwnableInvalidOwner::new((Address::ZERO,)))
    );

    let paid = twins.run(|chain| chain.tx().value(U256::ONE).deploy("ERC20", (OWNER,)));
    assert!(!paid.rust.is_success());

    let word = OWNER.into_word();
    for (arguments, accepted) in [
        (vec![], false),
        (word[..31].to_vec(), false),
        ([&[1], &word[1..]].concat(), false),
        ([&word[..], &[0xFF; 5]].concat(), true),
    ] {
        let receipts = twins.run(|chain| {
            let data = [&chain.creation_code("ERC20")?[..], &arguments].concat();
            chain.tx().deploy_code(data, ())
        });
        assert_eq!(receipts.rust.is_success(), accepted, "{arguments:x?}");
    }
}

#[test]
fn every_truncation_and_dirty_byte_of_a_call_reverts_with_nothing() {
    let (mut twins, token) = token_held_by_alice();
    let calldata = transferFromCall::new((ALICE, BOB, U256::ZERO)).abi_encode();
    let truncated = (0..calldata.len()).map(|len| calldata[..len].to_vec());
    // The selector, and the padding of each address.
    let dirty = (0..16).chain(36..48).map(|at| {
        let mut data = calldata.clone();
        data[at] ^= 1;
        data
    });
    for data in truncated.chain(dirty) {
        let receipt = twins.run(|chain| chain.tx().send_raw(token, &data)).rust;
        assert!(
            !receipt.is_success() && receipt.output.is_empty(),
            "{data:x?}"
        );
    }

    let trailing = [&calldata[..], &[0xFF; 100_000]].concat();
    assert!(
        twins
            .run(|chain| chain.tx().send_raw(token, &trailing))
            .rust
            .is_success()
    );
}

#[test]
fn the_supply_cannot_overflow() {
    let mut twins = Twins::default();
    let token = twins.deploy("ERC20", (OWNER,));
    twins.call(token, mintCall::new((ALICE, U256::MAX)));
    let receipts = twins.send(OWNER, token, mintCall::new((BOB, U256::ONE)));
    assert_eq!(
        receipts.rust.error(),
        Some(Panic::from(PanicKind::UnderOverflow))
    );
}

#[test]
fn only_the_largest_allowance_is_not_spent() {
    let (mut twins, token) = token_held_by_alice();
    for (allowed, left) in [
        (U256::MAX, U256::MAX),
        (U256::MAX - U256::ONE, U256::MAX - U256::from(2)),
    ] {
        twins.send(ALICE, token, approveCall::new((OWNER, allowed)));
        twins.call(token, transferFromCall::new((ALICE, BOB, U256::ONE)));
        assert_eq!(twins.call(token, allowanceCall::new((ALICE, OWNER))), left);
    }
}

#[test]
fn a_transfer_costs_no_more_gas_than_the_twins() {
    let (mut twins, token) = token_held_by_alice();
    for (case, amount) in [
        ("to a new holder", U256::ONE),
        ("to a holder", U256::ONE),
        ("of the whole balance", HOLDING - U256::from(2)),
    ] {
        let receipts = twins.send(ALICE, token, transferCall::new((BOB, amount)));
        assert!(receipts.rust.is_success());
        let (rust, solidity) = (receipts.rust.gas_used, receipts.solidity.gas_used);
        assert!(
            rust <= solidity,
            "a transfer {case} costs {rust} gas, and the twin's {solidity}"
        );
    }
}

#[test]
fn the_deployed_code_is_small_risc_v() {
    let (twins, token) = token_held_by_alice();
    let code = twins.rust.code(token);
    assert!(code.starts_with(b"\xEFR55\x02"));
    assert!(code.len() <= MAX_CODE_BYTES, "{} bytes", code.len());
}
