//! The collection against its twin.

use alloy_primitives::{Address, Bytes, FixedBytes, U256, fixed_bytes};
use alloy_sol_types::{Panic, SolCall, SolError};
use proptest::{collection::vec, prelude::*, sample::select};
use r55_tests::Twins;
use r55_tests::abi::{ERC721::*, NftReceiver::Manner, NftReceiver::Unwanted, Owned::*};

use crate::{ALICE, BOB, OWNER, random, random::account};

const MANNERS: [Manner; 7] = [
    Manner::Accepts,
    Manner::Refuses,
    Manner::Reverts,
    Manner::RevertsWithNothing,
    Manner::Silent,
    Manner::Dirty,
    Manner::Reenters,
];

/// ERC-165, ERC-721, its metadata, its enumeration, and the one that ERC-165 forbids.
const INTERFACES: [(FixedBytes<4>, bool); 5] = [
    (fixed_bytes!("01ffc9a7"), true),
    (fixed_bytes!("80ac58cd"), true),
    (fixed_bytes!("5b5e139f"), true),
    (fixed_bytes!("780e9d63"), false),
    (fixed_bytes!("ffffffff"), false),
];

/// A collection in which Alice holds tokens 0 and 1, and a receiver for each of [`MANNERS`].
fn collection() -> (Twins, Address, [Address; 7]) {
    let mut twins = Twins::default();
    let nft = twins.deploy("ERC721", (OWNER,));
    for id in [U256::ZERO, U256::ONE] {
        twins.call(nft, mintCall::new((ALICE, id)));
    }
    let receivers = MANNERS.map(|manner| twins.deploy_solidity("NftReceiver", (manner,)));
    (twins, nft, receivers)
}

fn any_call() -> impl Strategy<Value = Vec<u8>> {
    let (_, nft, receivers) = collection();
    let contracts = [&receivers[..], &[nft]].concat();
    let id = || select(vec![U256::ZERO, U256::ONE, U256::from(2), U256::MAX]);
    let from = || prop_oneof![Just(ALICE), account()];
    let to = || prop_oneof![account(), select(contracts.clone())];
    let data = vec(any::<u8>(), 0..70).prop_map(Bytes::from);
    let interface = select(INTERFACES.map(|(id, _)| (id,)).to_vec());
    let getters = vec![
        nameCall::SELECTOR,
        symbolCall::SELECTOR,
        ownerCall::SELECTOR,
    ];
    prop_oneof![
        6 => (to(), id()).prop_map(|args| mintCall::new(args).abi_encode()),
        6 => (account(), id()).prop_map(|args| approveCall::new(args).abi_encode()),
        6 => (account(), any::<bool>()).prop_map(|args| setApprovalForAllCall::new(args).abi_encode()),
        6 => (from(), to(), id()).prop_map(|args| transferFromCall::new(args).abi_encode()),
        8 => (from(), to(), id()).prop_map(|args| safeTransferFrom_0Call::new(args).abi_encode()),
        8 => (from(), to(), id(), data).prop_map(|args| safeTransferFrom_1Call::new(args).abi_encode()),
        1 => (to(),).prop_map(|args| balanceOfCall::new(args).abi_encode()),
        1 => (id(),).prop_map(|args| ownerOfCall::new(args).abi_encode()),
        1 => (id(),).prop_map(|args| getApprovedCall::new(args).abi_encode()),
        1 => (id(),).prop_map(|args| tokenURICall::new(args).abi_encode()),
        1 => (account(), account()).prop_map(|args| isApprovedForAllCall::new(args).abi_encode()),
        1 => interface.prop_map(|args| supportsInterfaceCall::new(args).abi_encode()),
        1 => (account(),).prop_map(|args| transferOwnershipCall::new(args).abi_encode()),
        1 => Just(renounceOwnershipCall {}.abi_encode()),
        1 => select(getters).prop_map(Vec::from),
    ]
}

alloy_sol_types::sol! {
    // `sol!` gives a contract no bindings for what it inherits as variables.
    function name() returns (string);
    function symbol() returns (string);
    function isApprovedForAll(address owner, address operator) returns (bool);
}

#[test]
fn random_transactions_match_the_twin() {
    let errors = [
        ERC721Errors::SELECTORS,
        OwnedErrors::SELECTORS,
        // Damaged calldata can claim more bytes than memory holds.
        &[Unwanted::SELECTOR, Panic::SELECTOR],
    ]
    .concat();
    let deploy = || {
        let (twins, nft, _) = collection();
        (twins, nft)
    };
    random::compare(deploy, any_call()).assert_all("ERC721", &errors);
}

#[test]
fn it_describes_itself() {
    let (mut twins, nft, _) = collection();
    assert_eq!(twins.call(nft, nameCall {}), "R55 NFT");
    assert_eq!(twins.call(nft, symbolCall {}), "RNFT");
    assert_eq!(twins.call(nft, tokenURICall::new((U256::ONE,))), "");
    for (id, supported) in INTERFACES {
        assert_eq!(
            twins.call(nft, supportsInterfaceCall::new((id,))),
            supported,
            "{id}"
        );
    }
}

#[test]
fn each_manner_of_receiver_has_its_outcome() {
    for (index, manner) in MANNERS.into_iter().enumerate() {
        let (mut twins, nft, receivers) = collection();
        let (to, id) = (receivers[index], U256::ONE);
        let refusal = ERC721InvalidReceiver::new((to,)).abi_encode();
        let (holder, output) = match manner {
            Manner::Accepts => (to, vec![]),
            Manner::Reenters => (BOB, vec![]),
            Manner::Refuses | Manner::RevertsWithNothing => (ALICE, refusal),
            Manner::Reverts => (ALICE, Unwanted::new((id,)).abi_encode()),
            _ => (ALICE, vec![]),
        };
        twins.send(ALICE, nft, approveCall::new((BOB, id)));
        let transfer = safeTransferFrom_1Call::new((ALICE, to, id, "note".into()));
        let receipt = twins.send(BOB, nft, transfer).rust;
        assert_eq!(receipt.is_success(), holder != ALICE, "{manner:?}");
        assert_eq!(receipt.output, output, "{manner:?}");
        assert_eq!(
            twins.call(nft, ownerOfCall::new((id,))),
            holder,
            "{manner:?}"
        );
    }
}
