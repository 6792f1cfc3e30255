//! ERC-1155.

use alloy_primitives::{Bytes, U256};
use alloy_sol_types::{Panic, SolCall, SolError};
use proptest::{collection::vec, prelude::*, sample::select};

use super::{MoodyReceiver::NotWanted, OpenMultiToken::*};
use super::{call, data, id, interfaces, recipient, text, with_receivers};
use crate::ALICE;
use crate::random::{account, amount, compare};

const NAME: &str = "OpenMultiToken";

/// Two lists, mostly of one length.
fn lists<A: Strategy, B: Strategy>(
    first: A,
    second: B,
) -> impl Strategy<Value = (Vec<A::Value>, Vec<B::Value>)> {
    let dropped = prop_oneof![8 => Just((0, 0)), 1 => Just((1, 0)), 1 => Just((0, 1))];
    (vec((first, second), 0..4), dropped).prop_map(|(pairs, dropped)| {
        let (first, second): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
        (
            first.into_iter().skip(dropped.0).collect(),
            second.into_iter().skip(dropped.1).collect(),
        )
    })
}

#[test]
fn random_calls_match_openzeppelin() {
    let deploy = || {
        let (mut twins, tokens, _) = with_receivers(NAME);
        let (ids, values) = ([0, 1, 2].map(U256::from), [U256::from(40); 3]);
        let mint = mintBatchCall::new((ALICE, ids.into(), values.into(), Bytes::new()));
        twins.call(tokens, mint);
        (twins, tokens)
    };
    let (from, to) = (|| prop_oneof![Just(ALICE), account()], recipient(NAME));
    let batch = || lists(id(), amount());
    let calls = prop_oneof![
        4 => call!(mintCall, to.clone(), id(), amount(), data()),
        4 => (to.clone(), batch(), data()).prop_map(|(to, (ids, values), data)| {
            mintBatchCall { to, ids, values, data }.abi_encode()
        }),
        2 => call!(burnCall, from(), id(), amount()),
        2 => (from(), batch()).prop_map(|(from, (ids, values))| {
            burnBatchCall { from, ids, values }.abi_encode()
        }),
        8 => call!(safeTransferFromCall, from(), to.clone(), id(), amount(), data()),
        8 => (from(), to.clone(), batch(), data()).prop_map(|(from, to, (ids, values), data)| {
            safeBatchTransferFromCall { from, to, ids, values, data }.abi_encode()
        }),
        4 => call!(setApprovalForAllCall, account(), any::<bool>()),
        1 => call!(isApprovedForAllCall, account(), account()),
        1 => call!(balanceOfCall, to, id()),
        2 => lists(from(), id()).prop_map(|it| balanceOfBatchCall::new(it).abi_encode()),
        1 => call!(setTemplateCall, text()),
        1 => call!(uriCall, id()),
        1 => call!(supportsInterfaceCall, select(interfaces())),
    ];
    let others = [NotWanted::SELECTOR, Panic::SELECTOR];
    compare(deploy, calls).assert_all(NAME, &[OpenMultiTokenErrors::SELECTORS, &others].concat());
}
