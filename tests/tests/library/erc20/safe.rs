//! Moving tokens that depart from the standard.

use alloy_primitives::{Address, Bytes, U256};
use alloy_sol_types::{Panic, SolCall, SolError, SolValue, sol};
use proptest::{prelude::*, sample::select};
use r55_tests::Twins;

use super::{Quirk, QuirkyToken, fund, quirky_token};
use crate::random::{account, amount, compare};
use crate::{ALICE, BOB, OWNER, deployed};
use TokenMover::*;

sol!(TokenMover, "solidity/out/TokenMover.json");

/// A mover that holds 100 of a token with each quirk, and may move 100 of each account's.
fn mover_and_tokens() -> (Twins, Address, [Address; 3]) {
    let (mut twins, mover) = deployed("erc20", "TokenMover", ());
    let tokens = [Quirk::None, Quirk::AnswersFalse, Quirk::AnswersNothing].map(|quirk| {
        let (token, value) = (quirky_token(&mut twins, quirk), U256::from(100));
        fund(&mut twins, token, mover, value);
        twins.call(token, QuirkyToken::mintCall { to: mover, value });
        token
    });
    (twins, mover, tokens)
}

#[test]
fn safe_transfers_behave_as_their_twins() {
    let (_, _, tokens) = mover_and_tokens();
    let selectors = vec![
        payCall::SELECTOR,
        collectCall::SELECTOR,
        tryPayCall::SELECTOR,
        tryCollectCall::SELECTOR,
        allowCall::SELECTOR,
        allowMoreCall::SELECTOR,
        allowLessCall::SELECTOR,
    ];
    let token = prop_oneof![9 => select(tokens.to_vec()), 1 => account()];
    let calls = (select(selectors), (token, account(), amount()))
        .prop_map(|(selector, arguments)| [&selector[..], &arguments.abi_encode()].concat());
    let deploy = || {
        let (twins, mover, _) = mover_and_tokens();
        (twins, mover)
    };
    let errors = [
        SafeERC20FailedOperation::SELECTOR,
        SafeERC20FailedDecreaseAllowance::SELECTOR,
        QuirkyToken::Refused::SELECTOR,
        Panic::SELECTOR,
    ];
    compare(deploy, calls).assert_all("TokenMover", &errors);
}

#[test]
fn false_is_a_failure_and_no_answer_is_a_success() {
    let (mut twins, mover, [_, answers_false, answers_nothing]) = mover_and_tokens();
    let refused = twins.send(
        OWNER,
        mover,
        payCall::new((answers_false, BOB, U256::from(101))),
    );
    let error = refused.rust.error::<SafeERC20FailedOperation>();
    assert_eq!(error.map(|error| error.token), Some(answers_false));

    twins.call(mover, payCall::new((answers_nothing, BOB, U256::from(7))));
    let balance = twins.call(answers_nothing, QuirkyToken::balanceOfCall::new((BOB,)));
    assert_eq!(balance, U256::from(107));
}

#[test]
fn an_approval_goes_by_way_of_zero_if_it_must() {
    let (mut twins, mover, [.., token]) = mover_and_tokens();
    for value in [5, 9].map(U256::from) {
        twins.call(mover, allowCall::new((token, ALICE, value)));
        assert_eq!(
            twins.call(token, QuirkyToken::allowanceCall::new((mover, ALICE))),
            value
        );
    }
}

#[test]
fn only_true_or_nothing_from_a_contract_is_a_success() {
    let (mut twins, mover) = deployed("erc20", "TokenMover", ());
    let word = |number: u8| U256::from(number).abi_encode();
    for (answer, succeeds) in [
        (vec![], true),
        (word(1), true),
        ([word(1), word(9)].concat(), true),
        (word(0), false),
        (word(2), false),
        (vec![1], false),
    ] {
        let token = twins.deploy_solidity("CannedAnswer", (false, Bytes::from(answer)));
        let arguments = (token, BOB, U256::ONE);
        assert_eq!(twins.call(mover, tryPayCall::new(arguments)), succeeds);
        let receipt = twins.send(OWNER, mover, payCall::new(arguments)).rust;
        assert_eq!(receipt.is_success(), succeeds, "{receipt}");
    }
    let receipt = twins
        .send(OWNER, mover, payCall::new((ALICE, BOB, U256::ONE)))
        .rust;
    assert!(receipt.error::<SafeERC20FailedOperation>().is_some());
}
