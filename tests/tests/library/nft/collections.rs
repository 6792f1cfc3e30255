//! ERC-721 and its extensions.

use alloy_primitives::{Address, U256, aliases::U96};
use alloy_sol_types::{Panic, SolCall, SolError};
use proptest::{prelude::*, sample::select};
use r55_tests::Twins;

use super::{FullCollection, MoodyReceiver::NotWanted, OpenCollection, PlainCollection};
use super::{call, data, id, interfaces, recipient, text, with_receivers};
use crate::random::{account, amount, compare};
use crate::{ALICE, BOB, deployed};

/// A collection in which Alice holds tokens 0 to 2.
fn minted(name: &str) -> (Twins, Address) {
    let (mut twins, collection, _) = with_receivers(name);
    for id in 0..3 {
        let mint = PlainCollection::mintCall::new((ALICE, U256::from(id)));
        twins.call(collection, mint);
    }
    (twins, collection)
}

fn holder() -> impl Strategy<Value = Address> {
    prop_oneof![Just(ALICE), account()]
}

/// What every collection has.
fn standard_call(name: &str) -> impl Strategy<Value = Vec<u8>> + use<> {
    use PlainCollection::*;
    let to = recipient(name);
    prop_oneof![
        4 => call!(mintCall, to.clone(), id()),
        4 => call!(approveCall, account(), id()),
        4 => call!(setApprovalForAllCall, account(), any::<bool>()),
        6 => call!(transferFromCall, holder(), to.clone(), id()),
        6 => call!(safeTransferFrom_0Call, holder(), to.clone(), id()),
        6 => call!(safeTransferFrom_1Call, holder(), to.clone(), id(), data()),
        1 => call!(balanceOfCall, to),
        1 => call!(ownerOfCall, id()),
        1 => call!(getApprovedCall, id()),
        3 => call!(tokenURICall, id()),
        1 => call!(isApprovedForAllCall, account(), account()),
        1 => call!(supportsInterfaceCall, select(interfaces())),
        1 => call!(nameCall),
        1 => call!(symbolCall),
    ]
}

/// Besides its own, a receiver's, and that of damaged calldata which claims more than memory holds.
fn errors(own: &[[u8; 4]]) -> Vec<[u8; 4]> {
    [own, &[NotWanted::SELECTOR, Panic::SELECTOR]].concat()
}

#[test]
fn the_internal_transfers_and_approvals_match_openzeppelin() {
    use OpenCollection::*;
    let name = "OpenCollection";
    let to = recipient(name);
    let calls = prop_oneof![
        14 => standard_call(name),
        2 => call!(safeMintCall, to.clone(), id(), data()),
        1 => call!(destroyCall, id()),
        2 => call!(sendCall, holder(), to.clone(), id()),
        2 => call!(safeSendCall, holder(), to.clone(), id(), data()),
        2 => call!(updateCall, to, id(), account()),
        2 => call!(allowCall, account(), id(), account()),
        1 => call!(allowAllCall, account(), account(), any::<bool>()),
        1 => call!(isAuthorizedCall, account(), account(), id()),
    ];
    compare(|| minted(name), calls).assert_all(name, &errors(OpenCollectionErrors::SELECTORS));
}

#[test]
fn the_extensions_together_match_openzeppelin() {
    use FullCollection::*;
    let name = "FullCollection";
    let fees = [0, 1, 250, 10_000, 10_001].map(U96::from);
    let fee = || select([&fees[..], &[U96::MAX]].concat());
    let calls = prop_oneof![
        20 => standard_call(name),
        3 => call!(burnCall, id()),
        2 => call!(destroyCall, id()),
        1 => call!(increaseBalanceCall, account(), 0..2_u128),
        1 => call!(totalSupplyCall),
        1 => call!(tokenByIndexCall, id()),
        2 => call!(tokenOfOwnerByIndexCall, holder(), id()),
        2 => call!(setBaseCall, text()),
        3 => call!(setSuffixCall, id(), text()),
        2 => call!(setDefaultRoyaltyCall, account(), fee()),
        1 => call!(deleteDefaultRoyaltyCall),
        2 => call!(setTokenRoyaltyCall, id(), account(), fee()),
        1 => call!(resetTokenRoyaltyCall, id()),
        3 => call!(royaltyInfoCall, id(), amount()),
    ];
    compare(|| minted(name), calls).assert_all(name, &errors(FullCollectionErrors::SELECTORS));
}

#[test]
fn a_uri_is_the_base_and_then_the_suffix_or_the_number() {
    use FullCollection::*;
    let (mut twins, collection) = deployed("nft", "FullCollection", ());
    for id in [U256::ZERO, U256::from(10), U256::from(909), U256::MAX] {
        twins.call(collection, mintCall::new((ALICE, id)));
        for (base, suffix, uri) in [
            ("", "", String::new()),
            ("", "own", "own".into()),
            ("base/", "own", "base/own".into()),
            ("base/", "", format!("base/{id}")),
        ] {
            twins.call(collection, setBaseCall::new((base.into(),)));
            twins.call(collection, setSuffixCall::new((id, suffix.into())));
            assert_eq!(twins.call(collection, tokenURICall::new((id,))), uri);
        }
    }
}

#[test]
fn the_last_token_takes_the_place_of_one_that_leaves_a_list() {
    use FullCollection::*;
    let (mut twins, collection) = minted("FullCollection");
    let [zero, one, two] = [0, 1, 2].map(U256::from);
    twins.send(ALICE, collection, transferFromCall::new((ALICE, BOB, zero)));
    let first_of = |owner| tokenOfOwnerByIndexCall::new((owner, zero));
    assert_eq!(twins.call(collection, first_of(ALICE)), two);
    assert_eq!(twins.call(collection, first_of(BOB)), zero);

    twins.send(BOB, collection, burnCall::new((zero,)));
    let all = [zero, one].map(|index| twins.call(collection, tokenByIndexCall { index }));
    assert_eq!(all, [two, one]);
    assert_eq!(twins.call(collection, totalSupplyCall {}), two);
}

#[test]
fn a_tokens_royalty_comes_before_the_default_at_any_price() {
    use FullCollection::*;
    let (mut twins, collection) = deployed("nft", "FullCollection", ());
    let [quarter, half] = [2_500, 5_000].map(U96::from);
    twins.call(collection, setDefaultRoyaltyCall::new((ALICE, quarter)));
    twins.call(collection, setTokenRoyaltyCall::new((U256::ONE, BOB, half)));
    for (id, receiver, amount) in [
        (U256::ZERO, ALICE, U256::MAX >> 2),
        (U256::ONE, BOB, U256::MAX >> 1),
    ] {
        let royalty = twins.call(collection, royaltyInfoCall::new((id, U256::MAX)));
        assert_eq!((royalty.receiver, royalty.amount), (receiver, amount));
    }
}
