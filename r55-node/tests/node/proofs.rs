//! The state root, proofs against it, and the system contracts. The interop suite compares roots
//! and proofs with anvil's.

use alloy_eips::{eip2935::HISTORY_STORAGE_ADDRESS, eip4788::BEACON_ROOTS_ADDRESS};
use alloy_primitives::{Address, B256, U256, keccak256};
use alloy_rpc_types_eth::EIP1186AccountProofResponse;
use alloy_trie::{Nibbles, TrieAccount, proof::verify_proof};
use r55_node::Hardfork;
use serde_json::json;

use crate::{client::*, contracts::*};

/// Checks a proof of an account and its slot 0 against a block's header, and returns that slot.
pub(crate) fn proven_slot(node: &Client, address: Address, block: &str) -> u64 {
    let proof = node.ask("eth_getProof", json!([address, ["0x0"], block]));
    let proof: EIP1186AccountProofResponse = parse(&proof);
    let mut account = TrieAccount::default();
    (account.nonce, account.balance) = (proof.nonce, proof.balance);
    (account.storage_root, account.code_hash) = (proof.storage_hash, proof.code_hash);
    let leaf = (account != TrieAccount::default()).then(|| alloy_rlp::encode(account));
    let root = parse(&node.block(block)["stateRoot"]);
    let path = |key: &[u8]| Nibbles::unpack(keccak256(key));
    verify_proof(root, path(address.as_slice()), leaf, &proof.account_proof).unwrap();

    let slot = &proof.storage_proof[0];
    let leaf = (!slot.value.is_zero()).then(|| alloy_rlp::encode(slot.value));
    verify_proof(proof.storage_hash, path(&[0; 32]), leaf, &slot.proof).unwrap();
    slot.value.to()
}

#[test]
fn each_block_proves_what_it_had_and_what_it_lacked() {
    let node = Client::start();
    let counter = node.install(1, COUNTER);
    for _ in 0..3 {
        node.send(json!({"to": counter}));
    }
    for (block, count) in [("0x1", 1), ("0x2", 2), ("latest", 3)] {
        assert_eq!(proven_slot(&node, counter, block), count);
        assert_eq!(proven_slot(&node, ALICE, block), 0);
        assert_eq!(proven_slot(&node, STRANGER, block), 0);
    }
    let too_many = json!([counter, vec!["0x0"; 1_025], "latest"]);
    node.refused("eth_getProof", too_many, -32005, "1024 storage keys");
}

#[test]
fn the_system_contracts_answer_by_their_own_code() {
    let node = Client::start();
    node.ask("anvil_mine", json!([3, 10]));
    let ask = |to, number: u64| json!([{"to": to, "data": B256::from(U256::from(number))}]);
    for (number, tag) in [(0, "0x0"), (2, "0x2")] {
        let hash = node.ask("eth_call", ask(HISTORY_STORAGE_ADDRESS, number));
        assert_eq!(hash, node.block(tag)["hash"]);
    }
    let block = node.block("0x2");
    let time = number(&block["timestamp"]);
    let root = node.ask("eth_call", ask(BEACON_ROOTS_ADDRESS, time));
    assert_eq!(root, block["parentBeaconBlockRoot"]);
    node.refused(
        "eth_call",
        ask(BEACON_ROOTS_ADDRESS, time + 1),
        3,
        "reverted",
    );
}

#[test]
fn each_fork_has_its_own_header_and_system_contracts() {
    let fields = [
        "baseFeePerGas",
        "withdrawalsRoot",
        "parentBeaconBlockRoot",
        "requestsHash",
    ];
    for (name, count) in [
        ("byzantium", 0),
        ("berlin", 0),
        ("London", 1),
        ("shanghai", 2),
        ("cancun", 3),
        ("prague", 4),
    ] {
        let node = Client::with(|it| it.hardfork = Some(name.parse().unwrap())).unwrap();
        let greeter = &node.send(json!({"data": r55_creation(&greeter())}))["contractAddress"];
        assert_eq!(
            node.ask("eth_call", json!([{"to": greeter}])),
            "0x68656c6c6f"
        );
        let block = node.block("latest");
        let present = fields.iter().filter(|field| !block[field].is_null());
        assert_eq!(Vec::from_iter(present.copied()), fields[..count], "{name}");
        let has_code = |address| node.ask("eth_getCode", json!([address])) != "0x";
        let contracts = [BEACON_ROOTS_ADDRESS, HISTORY_STORAGE_ADDRESS].map(has_code);
        assert_eq!(contracts, [count >= 3, count >= 4], "{name}");
    }
    assert!(
        "frontier"
            .parse::<Hardfork>()
            .unwrap_err()
            .contains("byzantium")
    );
}
