//! Panic codes and messages, and what they add to a contract.

use alloy_primitives::{U256, uint};
use alloy_sol_types::{Panic, Revert, SolError};
use r55::testing::Chain;
use r55_tests::rust_artifacts;

use super::{calldata, deployed, send, words};
use crate::random;

#[test]
fn random_arithmetic_matches_the_twin() {
    random::compare(|| deployed("Arithmetic"), calldata::calls("Arithmetic"))
        .assert_all("Arithmetic", &[Panic::SELECTOR]);
}

#[test]
fn each_operation_at_the_edges_of_its_type_matches_the_twin() {
    let (mut twins, contract) = deployed("Arithmetic");
    let mut panics = 0;
    for (name, bits) in [
        ("U256", 256usize),
        ("I256", 256),
        ("U72", 72),
        ("I72", 72),
        ("I8", 8),
    ] {
        let (half, top) = (U256::ONE << (bits - 1), U256::MAX >> (256 - bits));
        let (ty, negative) = match name.starts_with('I') {
            true => (format!("int{bits}"), [-half, -U256::from(2), U256::MAX]),
            false => (format!("uint{bits}"), [half, top - U256::ONE, top]),
        };
        let edges = [[U256::ZERO, U256::from(2), half - U256::ONE], negative].concat();
        let signature = format!("on{name}(uint8,{ty},{ty},uint8)");
        for operation in (0..6).map(U256::from) {
            for &a in &edges {
                for (&b, exponent) in edges
                    .iter()
                    .zip([0, 1, 2, bits - 2, bits - 1, bits.min(255)])
                {
                    let calldata = words(&signature, &[operation, a, b, U256::from(exponent)]);
                    let receipt = send(&mut twins, contract, &calldata);
                    assert!(!receipt.output.is_empty(), "{signature} refuses {a}, {b}");
                    panics += usize::from(!receipt.is_success());
                }
            }
        }
    }
    assert!(panics > 0);
}

#[test]
fn the_operators_of_wide_integers_wrap_but_do_not_divide_by_zero() {
    let (mut twins, contract) = deployed("Arithmetic");
    let mut output = |signature, arguments: &[U256]| {
        send(&mut twins, contract, &words(signature, arguments)).output
    };
    assert_eq!(
        output("wrap(uint256,uint256)", &[U256::MAX, U256::ONE]),
        words("", &[U256::ZERO, U256::MAX - U256::ONE, U256::MAX])
    );
    for signature in [
        "divide(uint256,uint256,bool)",
        "divideSigned(int256,int256,bool)",
    ] {
        for a in uint!([0_U256, 7_U256, 1_U256 << 200, U256::MAX]) {
            for remainder in [U256::ZERO, U256::ONE] {
                let arguments = [a, U256::ZERO, remainder];
                assert_eq!(
                    output(signature, &arguments),
                    Panic::from(0x12).abi_encode()
                );
            }
        }
    }
}

/// The size of a contract, and the text with which it fails in each way.
fn size_and_texts(contract: &str) -> (usize, [String; 4]) {
    let mut chain = Chain::with_artifacts(rust_artifacts());
    let contract = chain.deploy(contract, ()).unwrap();
    let texts = [0, 1, 2, 3].map(|how| {
        let calldata = words("fail(uint8)", &[U256::from(how)]);
        let receipt = chain.tx().send_raw(contract, calldata).unwrap();
        receipt.error::<Revert>().unwrap().reason
    });
    (chain.code(contract).len(), texts)
}

#[test]
fn panics_with_fixed_texts_link_no_formatting() {
    let (returning, expected) = size_and_texts("ReturnsText");
    let (panicking, texts) = size_and_texts("PanicsWithText");
    assert_eq!(texts, expected);
    // `core::fmt::write` alone is over 450 bytes.
    assert!(panicking < returning + 400, "{panicking} and {returning}");
}

#[test]
fn the_sdks_own_bytes_link_no_formatting() {
    for name in ["ERC20", "ERC721", "AmmPair", "Forwarder"] {
        assert!(!links_formatting(name), "{name}");
    }
    assert!(links_formatting("PanicsWithNumber"));
}

pub(super) fn links_formatting(name: &str) -> bool {
    use object::{Object, ObjectSymbol};
    let elf = std::fs::read(r55_tests::rust_artifacts().join(format!("{name}.elf"))).unwrap();
    let elf = object::File::parse(&*elf).unwrap();
    elf.symbols()
        .any(|symbol| symbol.name().unwrap().contains("4core3fmt5write"))
}

#[test]
fn a_contract_in_the_same_crate_still_formats() {
    let (_, texts) = size_and_texts("PanicsWithNumber");
    assert_eq!(
        texts,
        ["fixed text", "failed at 1", "failed at 2", "failed at 3"]
    );
}
