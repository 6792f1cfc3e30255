//! The ERC-20 token, its extensions, safe transfers and the vault.

mod extensions;
mod guide;
mod safe;
mod size;
mod vault;

use alloy_primitives::{Address, U256};
use alloy_sol_types::{SolCall, SolError, sol};
use proptest::{prelude::*, sample::select};
use r55_tests::Twins;

use crate::random::{account, amount};
use crate::{ALICE, BOB, OWNER, assert_artifacts_are_solcs};

sol!(PlainToken, "solidity/out/PlainToken.json");
sol!(QuirkyToken, "solidity/out/QuirkyToken.json");

const TOKEN_ERRORS: [[u8; 4]; 6] = [
    PlainToken::ERC20InsufficientAllowance::SELECTOR,
    PlainToken::ERC20InsufficientBalance::SELECTOR,
    PlainToken::ERC20InvalidApprover::SELECTOR,
    PlainToken::ERC20InvalidReceiver::SELECTOR,
    PlainToken::ERC20InvalidSender::SELECTOR,
    PlainToken::ERC20InvalidSpender::SELECTOR,
];

/// As the Solidity enum of `QuirkyToken`.
#[derive(Clone, Copy)]
enum Quirk {
    None,
    AnswersFalse,
    AnswersNothing,
}

/// The functions that every token has.
fn token_calls() -> impl Strategy<Value = Vec<u8>> {
    use PlainToken::*;
    let getters = vec![
        nameCall::SELECTOR,
        symbolCall::SELECTOR,
        decimalsCall::SELECTOR,
        totalSupplyCall::SELECTOR,
    ];
    prop_oneof![
        3 => (account(), amount()).prop_map(|it| transferCall::new(it).abi_encode()),
        3 => (account(), amount()).prop_map(|it| approveCall::new(it).abi_encode()),
        3 => (account(), account(), amount()).prop_map(|it| transferFromCall::new(it).abi_encode()),
        1 => account().prop_map(|it| balanceOfCall::new((it,)).abi_encode()),
        1 => (account(), account()).prop_map(|it| allowanceCall::new(it).abi_encode()),
        1 => select(getters).prop_map(Vec::from),
    ]
}

fn quirky_token(twins: &mut Twins, quirk: Quirk) -> Address {
    twins.deploy_solidity("QuirkyToken", (U256::from(quirk as u8),))
}

/// Gives three accounts this much of a `QuirkyToken`, which `spender` may move.
fn fund(twins: &mut Twins, token: Address, spender: Address, value: U256) {
    for to in [OWNER, ALICE, BOB] {
        twins.call(token, QuirkyToken::mintCall { to, value });
        succeed(
            twins,
            to,
            token,
            QuirkyToken::approveCall { spender, value },
        );
    }
}

#[track_caller]
fn succeed(twins: &mut Twins, sender: Address, to: Address, call: impl SolCall) {
    let receipt = twins.send(sender, to, call).rust;
    assert!(receipt.is_success(), "{receipt}");
}

#[test]
fn the_artifacts_are_solcs() {
    let names = [
        "PlainToken",
        "ManagedToken",
        "TokenMover",
        "CappedCoin",
        "PlainVault",
        "LimitedVault",
    ];
    assert_artifacts_are_solcs("erc20", &names);
}
