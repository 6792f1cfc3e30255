//! The token, plain and with a cap, burning and pausing.

use alloy_primitives::U256;
use alloy_sol_types::{Panic, SolCall, SolError, sol};
use proptest::{prelude::*, sample::select};

use super::{TOKEN_ERRORS, succeed, token_calls};
use crate::random::{account, amount, compare};
use crate::{ALICE, BOB, OWNER, deployed, twins};
use ManagedToken::*;

sol!(ManagedToken, "solidity/out/ManagedToken.json");

#[test]
fn a_plain_token_behaves_as_its_twin() {
    let deploy = || deployed("erc20", "PlainToken", (U256::MAX,));
    compare(deploy, token_calls()).assert_all("PlainToken", &TOKEN_ERRORS);
}

#[test]
fn a_burnable_capped_and_pausable_token_behaves_as_its_twin() {
    let others = vec![
        capCall::SELECTOR,
        pausedCall::SELECTOR,
        ownerCall::SELECTOR,
        renounceOwnershipCall::SELECTOR,
    ];
    let calls = prop_oneof![
        12 => token_calls(),
        6 => (account(), amount()).prop_map(|it| mintCall::new(it).abi_encode()),
        2 => amount().prop_map(|value| burnCall { value }.abi_encode()),
        3 => (account(), amount()).prop_map(|it| burnFromCall::new(it).abi_encode()),
        4 => select(vec![pauseCall::SELECTOR, unpauseCall::SELECTOR]).prop_map(Vec::from),
        1 => account().prop_map(|it| transferOwnershipCall::new((it,)).abi_encode()),
        1 => select(others).prop_map(Vec::from),
    ];
    let deploy = || {
        let (mut twins, token) = deployed("erc20", "ManagedToken", (U256::from(70),));
        for holder in [OWNER, ALICE, BOB] {
            twins.call(token, mintCall::new((holder, U256::from(20))));
        }
        succeed(
            &mut twins,
            ALICE,
            token,
            approveCall::new((BOB, U256::from(15))),
        );
        (twins, token)
    };
    let errors = [
        ERC20ExceededCap::SELECTOR,
        EnforcedPause::SELECTOR,
        ExpectedPause::SELECTOR,
        OwnableInvalidOwner::SELECTOR,
        OwnableUnauthorizedAccount::SELECTOR,
        Panic::SELECTOR,
    ];
    compare(deploy, calls).assert_all("ManagedToken", &[TOKEN_ERRORS, errors].concat());
}

#[test]
fn a_pause_stops_every_way_in_which_tokens_move() {
    let (mut twins, token) = deployed("erc20", "ManagedToken", (U256::MAX,));
    let (value, plenty) = (U256::ONE, U256::from(10));
    twins.call(token, mintCall::new((OWNER, plenty)));
    twins.call(token, mintCall::new((ALICE, plenty)));
    twins.call(token, pauseCall {});
    succeed(&mut twins, ALICE, token, approveCall::new((OWNER, plenty)));

    let moves = [
        transferCall::new((BOB, value)).abi_encode(),
        transferFromCall::new((ALICE, BOB, value)).abi_encode(),
        mintCall::new((BOB, value)).abi_encode(),
        burnCall::new((value,)).abi_encode(),
        burnFromCall::new((ALICE, value)).abi_encode(),
    ];
    for calldata in &moves {
        let receipt = twins.run(|chain| chain.tx().send_raw(token, calldata)).rust;
        assert!(receipt.error::<EnforcedPause>().is_some(), "{receipt}");
    }
    twins.call(token, unpauseCall {});
    for calldata in &moves {
        let receipt = twins.run(|chain| chain.tx().send_raw(token, calldata)).rust;
        assert_eq!(receipt.events::<Transfer>().len(), 1, "{receipt}");
    }
}

#[test]
fn a_cap_holds_in_the_constructor_and_cannot_be_zero() {
    let mut twins = twins("erc20");
    let mut deploy = |supply: u8, cap: u8| {
        let arguments = (U256::from(supply), U256::from(cap));
        twins
            .run(|chain| chain.tx().deploy("CappedCoin", arguments))
            .rust
    };
    assert!(deploy(5, 5).is_success());
    assert!(deploy(6, 5).error::<ERC20ExceededCap>().is_some());
    assert!(deploy(0, 0).error::<ERC20InvalidCap>().is_some());
}
