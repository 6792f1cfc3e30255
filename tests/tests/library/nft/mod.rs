//! ERC-165, ERC-721 with its extensions, and ERC-1155.

mod collections;
mod costs;
mod multi_tokens;
mod receivers;

use alloy_primitives::{Address, Bytes, FixedBytes, U256, fixed_bytes};
use alloy_sol_types::sol;
use proptest::{collection::vec, prelude::*, sample::select};
use r55_tests::Twins;

use crate::random::account;
use crate::{assert_artifacts_are_solcs, deployed};
use receivers::MOODS;

sol!(PlainCollection, "solidity/out/PlainCollection.json");
sol!(OpenCollection, "solidity/out/OpenCollection.json");
sol!(FullCollection, "solidity/out/FullCollection.json");
sol!(OpenMultiToken, "solidity/out/OpenMultiToken.json");
sol!(MoodyReceiver, "solidity/out/MoodyReceiver.json");
sol!(TokenInbox, "solidity/out/TokenInbox.json");

const ERC_165: FixedBytes<4> = fixed_bytes!("01ffc9a7");
const ERC_721: [FixedBytes<4>; 2] = [fixed_bytes!("80ac58cd"), fixed_bytes!("5b5e139f")];
const ERC_1155: [FixedBytes<4>; 2] = [fixed_bytes!("d9b67a26"), fixed_bytes!("0e89341c")];
/// Enumeration, updates of metadata, and royalties.
const EXTENSIONS: [FixedBytes<4>; 3] = [
    fixed_bytes!("780e9d63"),
    fixed_bytes!("49064906"),
    fixed_bytes!("2a55205a"),
];

/// The calldata of `$call`, with an argument from each strategy.
macro_rules! call {
    ($call:ty $(, $argument:expr)+) => {
        ($($argument,)+).prop_map(|it| <$call>::new(it).abi_encode()).boxed()
    };
    ($call:ty) => {
        Just(<$call>::SELECTOR.to_vec()).boxed()
    };
}
use call;

fn interfaces() -> Vec<FixedBytes<4>> {
    let never = [FixedBytes::ZERO, FixedBytes::repeat_byte(0xFF)];
    [&[ERC_165][..], &ERC_721, &ERC_1155, &EXTENSIONS, &never].concat()
}

/// The contract, and a receiver for each of [`MOODS`].
fn with_receivers(name: &str) -> (Twins, Address, [Address; MOODS.len()]) {
    let (mut twins, contract) = deployed("nft", name, ());
    let receivers = MOODS.map(|mood| twins.deploy_solidity("MoodyReceiver", (mood as u16,)));
    (twins, contract, receivers)
}

/// An account, one of the receivers, or the contract itself, which has no callback.
fn recipient(name: &str) -> BoxedStrategy<Address> {
    let (_, contract, receivers) = with_receivers(name);
    prop_oneof![account(), select([&receivers[..], &[contract]].concat())].boxed()
}

fn id() -> impl Strategy<Value = U256> {
    prop_oneof![7 => (0..4_u8).prop_map(U256::from), 1 => Just(U256::MAX)]
}

fn data() -> impl Strategy<Value = Bytes> {
    vec(any::<u8>(), 0..70).prop_map(Bytes::from)
}

/// Empty, short, and too long for one slot.
fn text() -> impl Strategy<Value = String> {
    select(vec![0, 1, 3, 12]).prop_map(|times| "uri/".repeat(times))
}

#[test]
fn the_artifacts_are_solcs() {
    let names = [
        "PlainCollection",
        "OpenCollection",
        "PlainMultiToken",
        "OpenMultiToken",
        "TokenInbox",
        "FullCollection",
    ];
    assert_artifacts_are_solcs("nft", &names);
}

#[test]
fn each_component_adds_its_interfaces_and_no_others() {
    for (name, added) in [
        ("PlainCollection", ERC_721.to_vec()),
        ("FullCollection", [&ERC_721[..], &EXTENSIONS].concat()),
        ("PlainMultiToken", ERC_1155.to_vec()),
    ] {
        let (mut twins, contract) = deployed("nft", name, ());
        for id in interfaces() {
            let question = PlainCollection::supportsInterfaceCall { interfaceId: id };
            let expected = id == ERC_165 || added.contains(&id);
            assert_eq!(twins.call(contract, question), expected, "{name}: {id}");
        }
    }
}
