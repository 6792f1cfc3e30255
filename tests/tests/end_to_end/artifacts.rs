//! What tools read from an artifact is what solc gives for the twin.

use std::fs;

use alloy_primitives::Bytes;
use r55_tests::{rust_artifacts, solidity_artifacts};

use crate::token_held_by_alice;
use crate::twin_artifacts::{assert_as_solcs, read};

/// Every name that both a Rust and a Solidity contract have.
fn twin_names() -> Vec<String> {
    let files = fs::read_dir(solidity_artifacts()).unwrap();
    let names: Vec<_> = files
        .map(|file| file.unwrap().file_name().into_string().unwrap())
        .filter(|file| rust_artifacts().join(file).exists())
        .map(|file| file.replace(".json", ""))
        .collect();
    assert!(names.iter().any(|name| name == "ERC20"), "{names:?}");
    names
}

#[test]
fn the_abi_the_method_identifiers_and_the_storage_layout_are_solcs() {
    for name in &twin_names() {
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
