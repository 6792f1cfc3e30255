//! Getters, named results, packed encoding, imported handles and NatSpec.

use alloy_primitives::{FixedBytes, U256};
use alloy_sol_types::{Panic, SolCall, SolError, SolValue, sol};
use proptest::{collection::vec, prelude::*, sample::select};
use r55_tests::library_artifacts;

use crate::random::{account, amount, compare};
use crate::{OWNER, assert_artifacts_are_solcs, deployed};

sol!(Showcase, "solidity/out/Showcase.json");
sol!(ShowcaseReader, "solidity/out/ShowcaseReader.json");

#[test]
fn the_artifacts_are_solcs() {
    assert_artifacts_are_solcs("basics", &["Showcase", "ShowcaseReader"]);
}

#[test]
fn getters_and_packed_encoding_answer_as_solcs_do() {
    use Showcase::*;
    let text = || select(vec![String::new(), "short".into(), "long ".repeat(9)]);
    let index = || prop_oneof![(0..4_u8).prop_map(U256::from), amount()];
    let tags = vec(
        any::<[[u8; 3]; 2]>().prop_map(|it| it.map(FixedBytes)),
        0..3,
    );
    let plain = vec![
        writesCall::SELECTOR,
        CREATORCall::SELECTOR,
        lastAmountCall::SELECTOR,
        titleCall::SELECTOR,
        spanCall::SELECTOR,
        busyCall::SELECTOR,
    ];
    let calls = prop_oneof![
        4 => (account(), amount(), text()).prop_map(|it| recordCall::new(it).abi_encode()),
        3 => select(plain).prop_map(Vec::from),
        1 => (account(), account()).prop_map(|it| allowanceCall::new(it).abi_encode()),
        1 => (text(),).prop_map(|it| authorsCall::new(it).abi_encode()),
        1 => (index(),).prop_map(|it| historyCall::new(it).abi_encode()),
        1 => (index(),).prop_map(|it| cornersCall::new(it).abi_encode()),
        2 => (account(), index()).prop_map(|it| listingsCall::new(it).abi_encode()),
        1 => (any::<i16>(), text(), vec(any::<i16>(), 0..3), tags, account())
            .prop_map(|it| packCall::new(it).abi_encode()),
    ];
    // A damaged length gives the panic.
    compare(|| deployed("basics", "Showcase", ()), calls)
        .assert_all("Showcase", &[Panic::SELECTOR]);
}

#[test]
fn handles_reach_getters_whether_imported_or_not() {
    use ShowcaseReader::*;
    let (mut twins, showcase) = deployed("basics", "Showcase", ());
    let reader = twins.deploy("ShowcaseReader", ());
    let relay = relayCall::new((showcase, U256::from(7), "title".into()));
    assert!(twins.send(OWNER, reader, relay).rust.is_success());

    let expected = ("title", 7_u32, 1_u16).abi_encode_params();
    for (index, output) in [(U256::ZERO, expected), (U256::ONE, Vec::new())] {
        let imported = twins.send(OWNER, reader, importedCall { showcase, index });
        let native = twins.send(OWNER, reader, nativeCall { showcase, index });
        assert_eq!(imported.rust.output, output);
        assert_eq!(native.rust.output, output);
    }
}

#[test]
fn doc_comments_are_natspec_in_the_interface() {
    let source =
        std::fs::read_to_string(library_artifacts("basics").join("IShowcase.sol")).unwrap();
    for text in [
        "/// Shows all that it stores.\ninterface IShowcase {",
        "/// The latest amount, &#64; most 2^256 - 1.\n    function lastAmount()",
    ] {
        assert!(source.contains(text), "{text} is not in {source}");
    }
}
