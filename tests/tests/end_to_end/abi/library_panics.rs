//! A library's panic has no arguments on chain, and an author's has all of them.

use alloy_primitives::{Address, U256};
use alloy_sol_types::{Panic, Revert, SolError, SolValue};
use r55::testing::{Chain, Receipt};
use r55_tests::rust_artifacts;

use super::panics::links_formatting;
use super::words;

const ABRIDGED: &str = "a library panicked";

/// What the first five ways of failing say.
const LIBRARY_TEXTS: [&str; 5] = [
    "called `Result::unwrap()` on an `Err` value",
    "a small number",
    "Uint conversion error",
    ABRIDGED,
    ABRIDGED,
];

fn send(chain: &mut Chain, to: Address, signature: &str, arguments: &[U256]) -> Receipt {
    chain
        .tx()
        .send_raw(to, words(signature, arguments))
        .unwrap()
}

fn fail(contract: &str, how: usize, number: U256) -> Receipt {
    let mut chain = Chain::with_artifacts(rust_artifacts());
    let contract = chain.deploy(contract, ()).unwrap();
    send(
        &mut chain,
        contract,
        "fail(uint8,uint256)",
        &[U256::from(how), number],
    )
}

#[track_caller]
fn text(receipt: &Receipt) -> String {
    receipt.error::<Revert>().unwrap().reason
}

#[test]
fn a_librarys_panic_reverts_with_a_fixed_text_and_links_no_formatting() {
    for (how, expected) in LIBRARY_TEXTS.into_iter().enumerate() {
        assert_eq!(text(&fail("LibraryPanics", how, U256::MAX)), expected);
    }
    assert_eq!(
        text(&fail("LibraryPanics", 5, U256::MAX)),
        "the author's text"
    );
    assert!(!links_formatting("LibraryPanics"));
}

#[test]
fn what_does_not_panic_is_unchanged() {
    let number = U256::from(u32::MAX);
    for contract in ["LibraryPanics", "MixedPanics"] {
        let answers = [0, 1, 2, 3, 4].map(|how| fail(contract, how, number).output);
        let expected = [number, number, number, number, U256::from(7)];
        assert_eq!(answers, expected.map(|answer| answer.abi_encode()));
    }
}

#[test]
fn an_authors_messages_keep_their_arguments_beside_a_librarys_panics() {
    let own = [
        "5 takes no 5 degrees",
        "assertion `left == right` failed: the sides differ\n  left: 6\n right: -1",
        "0x7 in a closure",
        "internal error: entered unreachable code: Some(8)",
        "returned 1001",
        "256 bits",
    ];
    for (how, expected) in (5..).zip(own) {
        assert_eq!(text(&fail("MixedPanics", how, U256::MAX)), expected);
    }
    for (how, expected) in LIBRARY_TEXTS[..4].iter().enumerate() {
        assert_eq!(text(&fail("MixedPanics", how, U256::MAX)), *expected);
    }
}

#[test]
fn a_vault_that_converts_through_512_bits_is_small() {
    let mut chain = Chain::with_artifacts(rust_artifacts());
    let (assets, shares) = (U256::from(3) << 200, U256::ONE << 201);
    let vault = chain.deploy("ShareVault", (assets, shares)).unwrap();
    assert!(!links_formatting("ShareVault"));
    let size = chain.code(vault).len();
    assert!(size < 10_000, "{size}");

    let mut to_assets = |shares| send(&mut chain, vault, "convertToAssets(uint256)", &[shares]);
    let expected: U256 = U256::from(3) << 249;
    assert_eq!(to_assets(U256::ONE << 250).output, expected.abi_encode());
    assert_eq!(text(&to_assets(U256::MAX)), "Uint conversion error");
    assert_eq!(
        text(&send(&mut chain, vault, "deposit()", &[])),
        "too little for a share"
    );

    let empty = chain
        .deploy("ShareVault", (U256::ZERO, U256::ZERO))
        .unwrap();
    let receipt = send(&mut chain, empty, "convertToShares(uint256)", &[U256::ONE]);
    assert_eq!(receipt.output, Panic::from(0x12).abi_encode());
}
