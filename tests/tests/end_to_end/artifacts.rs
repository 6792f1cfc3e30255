//! What tools read from an artifact is what solc gives for the twin.

use alloy_primitives::Bytes;
use r55_tests::{rust_artifacts, rust_contracts, solidity_artifacts};

use crate::token_held_by_alice;
use crate::twin_artifacts::{assert_as_solcs, read};

/// Every name that both a Rust and a Solidity contract have.
fn twin_names() -> Vec<&'static str> {
    let has_twin = |name: &&str| solidity_artifacts().join(format!("{name}.json")).exists();
    let names = Vec::from_iter(rust_contracts().filter(has_twin));
    assert!(
        names.contains(&"ERC20") && names.contains(&"StoredPlaces"),
        "{names:?}"
    );
    names
}

#[test]
fn the_abi_the_method_identifiers_and_the_storage_layout_are_solcs() {
    for name in twin_names() {
        assert_as_solcs(rust_artifacts(), name);
    }
}

#[test]
fn deployed_bytecode_is_the_code_on_chain() {
    let (twins, token) = token_held_by_alice();
    let artifact = read(rust_artifacts(), "ERC20");
    let hex = artifact["deployedBytecode"]["object"].as_str().unwrap();
    assert!(hex.starts_with("0x"));
    assert_eq!(twins.rust.code(token), hex.parse::<Bytes>().unwrap());
}
