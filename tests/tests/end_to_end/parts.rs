//! Contracts that are too large for one image.

use alloy_primitives::{Address, U256, hex, keccak256};
use alloy_sol_types::{SolCall, sol};
use large_contracts::{ATLAS_LEN, atlas_entry, expected_of_room};
use r55::testing::Chain;
use r55_tests::{abi::Payer::payCall, rust_artifacts, solidity_artifacts};
use serde_json::Value;

sol! {
    function entrance() returns (uint64);
    function descend(uint64 seed) returns (uint64);
    function entry(uint32 index) returns (uint64);
    function letter(uint8 index) returns (uint8);
    function print() returns (address);
}

/// EIP-2929's price of the first touch of an account.
const COLD_ACCOUNT: u64 = 2_600;

fn deployed(name: &str) -> (Chain, Address) {
    let mut chain = Chain::with_artifacts(rust_artifacts());
    let contract = chain.deploy(name, (9_u64,)).unwrap();
    (chain, contract)
}

fn parts(name: &str) -> Vec<Value> {
    let file = std::fs::read(rust_artifacts().join(format!("{name}.json"))).unwrap();
    let artifact: Value = serde_json::from_slice(&file).unwrap();
    artifact["parts"].as_array().unwrap().clone()
}

fn field(part: &Value, name: &str) -> Vec<u8> {
    hex::decode(part[name].as_str().unwrap()).unwrap()
}

fn address(part: &Value) -> Address {
    Address::from_slice(&field(part, "address"))
}

fn assert_maze_works(chain: &mut Chain, maze: Address) {
    assert_eq!(
        chain.call(maze, entranceCall {}).unwrap(),
        expected_of_room(0, 9)
    );
    for room in 1..=18 {
        let selector = keccak256(format!("room{room}(uint64)"));
        let input = [&selector[..4], &U256::from(5).to_be_bytes::<32>()].concat();
        let receipt = chain.tx().send_raw(maze, input).unwrap();
        assert_eq!(
            receipt.returns::<descendCall>().unwrap(),
            expected_of_room(room, 5)
        );
    }
}

#[test]
fn code_in_parts_runs_in_the_constructor_and_in_calls() {
    let (mut chain, maze) = deployed("Maze");
    assert!(chain.code(maze).len() <= 48 << 10);
    let in_parts: usize = parts("Maze")
        .iter()
        .map(|it| chain.code(address(it)).len())
        .sum();
    assert!(chain.code(maze).len() + in_parts > 80 << 10);
    assert_maze_works(&mut chain, maze);
    // The parts took no nonce.
    assert_eq!(maze, Chain::SENDER.create(0));
}

#[test]
fn a_call_pays_only_for_the_parts_that_it_reaches() {
    let (mut chain, atlas) = deployed("Atlas");
    let mut parts_paid_for = |input: Vec<u8>, expected: u64| {
        let receipt = chain.tx().send_raw(atlas, input).unwrap();
        assert_eq!(receipt.returns::<entryCall>().unwrap(), expected);
        (receipt.gas_used - 21_000) / COLD_ACCOUNT
    };
    assert_eq!(
        parts_paid_for(letterCall { index: 2 }.abi_encode(), b's'.into()),
        0
    );
    for (index, parts) in [(0, 0), (2_000, 1), (5_000, 2), (ATLAS_LEN as u32 - 1, 4)] {
        let expected = atlas_entry(index.into());
        assert_eq!(
            parts_paid_for(entryCall { index }.abi_encode(), expected),
            parts
        );
    }

    // The cellar is at the end of the code, so it can do without some other part.
    let (mut chain, maze) = deployed("Maze");
    let whole = chain.snapshot();
    let needed = parts("Maze").into_iter().map(|part| {
        chain.restore(&whole);
        chain.set_code(address(&part), []);
        chain.call(maze, descendCall { seed: 1 }).is_err()
    });
    let needed = Vec::from_iter(needed);
    assert!(
        needed.contains(&false) && needed.last() == Some(&true),
        "{needed:?}"
    );
}

#[test]
fn an_empty_receive_fits_in_the_stipend() {
    let payer = Chain::with_artifacts(solidity_artifacts()).creation_code("Payer");
    let payer = payer.unwrap();
    for name in ["Maze", "Atlas"] {
        let (mut chain, account) = deployed(name);
        let payer = chain.deploy_code(&payer, ()).unwrap();
        let receipt = chain.tx().value(U256::ONE).send(payer, payCall { account });
        receipt.unwrap().success().unwrap();
        assert_eq!(chain.balance(account), U256::ONE, "{name}");
    }
}

#[test]
fn a_factory_deploys_a_large_child() {
    assert_eq!(parts("AtlasPress"), parts("Atlas"));
    let (mut chain, press) = deployed("AtlasPress");
    let atlas = chain.call(press, printCall {}).unwrap();
    assert_eq!(
        chain.call(atlas, entryCall { index: 11_000 }).unwrap(),
        atlas_entry(11_000)
    );
}

#[test]
fn a_missing_or_wrong_part_is_named_at_deployment() {
    let mut chain = Chain::with_artifacts(rust_artifacts());
    let code = chain.creation_code("Atlas").unwrap();
    chain
        .tx()
        .dry_run()
        .deploy("Atlas", ())
        .unwrap()
        .success()
        .unwrap();
    let error = chain.deploy_code(&code, ()).unwrap_err().to_string();
    assert!(
        error.contains("part 0 of the contract is not on the chain"),
        "{error}"
    );

    chain.deploy_parts("Atlas").unwrap();
    chain.deploy_code(&code, ()).unwrap();
    chain.set_code(address(&parts("Atlas")[2]), [0, 0, 1]);
    let error = chain.deploy("Atlas", ()).unwrap_err().to_string();
    assert!(error.contains("part 2 holds other code"), "{error}");
}

#[test]
fn a_chain_without_the_proxy_can_have_the_parts_at_other_addresses() {
    let mut chain = Chain::with_artifacts(rust_artifacts());
    let mut code = hex::encode(chain.creation_code("Maze").unwrap());
    for part in parts("Maze") {
        let elsewhere = chain.deploy_code(&field(&part, "data")[32..], ()).unwrap();
        assert_eq!(
            keccak256(chain.code(elsewhere))[..],
            field(&part, "codeHash")
        );
        code = code.replace(&hex::encode(address(&part)), &hex::encode(elsewhere));
    }
    let maze = chain
        .deploy_code(hex::decode(code).unwrap(), (9_u64,))
        .unwrap();
    assert_maze_works(&mut chain, maze);
}
