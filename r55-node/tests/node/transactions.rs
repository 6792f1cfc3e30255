use std::thread;

use alloy_consensus::crypto::secp256k1::sign_message;
use alloy_eips::eip7702::Authorization;
use alloy_primitives::{Address, Bytes, Signature, U256, keccak256};
use r55_node::{Node, Options};
use serde_json::{Value, json};

use crate::{client::*, contracts::*};

#[test]
fn mines_the_signed_example_of_eip_155() {
    let mut options = Options::default();
    (options.port, options.chain_id) = (0, 1);
    let node = Client(Node::start(options).unwrap());
    let raw = json!([concat!(
        "0xf86c098504a817c800825208943535353535353535353535353535353535353535880de0b6b3a76400008025",
        "a028ef61340bd939bc2195fe537567866003e1a15d3c71ff63e1590620aa636276",
        "a067cbe9d8997f761aecb703304b3800ccf555c9f3dc64214b297fb1966a3b6d83"
    )]);
    let sender = "0x9d8a62f656a8d1615c1294fd71e9cfb3e4855a4f";
    node.ask("anvil_setNonce", json!([sender, 9]));
    node.ask(
        "anvil_setBalance",
        json!([sender, 2_000_000_000_000_000_000_u64]),
    );
    let hash = node.ask("eth_sendRawTransaction", raw.clone());
    assert_eq!(
        node.ask("eth_getTransactionByHash", json!([hash]))["from"],
        sender
    );
    let left = node.ask("eth_getBalance", json!([sender]));
    assert_eq!(number(&left), 10_u64.pow(18) - 21_000 * 20_000_000_000);
    Client::start().refused("eth_sendRawTransaction", raw, -32003, "invalid chain id");
}

#[test]
fn mines_all_four_types() {
    let node = Client::start();
    let counter = node.install(1, COUNTER);
    let bob = node.0.accounts()[1];
    let authorization = Authorization {
        chain_id: U256::from(31337),
        address: counter,
        nonce: 0,
    };
    let signature = sign_message(bob.private_key, authorization.signature_hash()).unwrap();
    let delegation = [authorization.into_signed(signature)];
    for (kind, request) in [
        ("0x0", json!({"to": counter, "type": "0x0"})),
        ("0x1", json!({"to": counter, "type": "0x1"})),
        ("0x2", json!({"to": counter})),
        (
            "0x4",
            json!({"to": bob.address, "authorizationList": delegation}),
        ),
    ] {
        let raw = node.ask("eth_signTransaction", json!([request]));
        let receipt = node.ask("eth_sendRawTransactionSync", json!([raw]));
        assert_eq!(
            (&receipt["type"], &receipt["status"]),
            (&json!(kind), &json!("0x1"))
        );
        assert_eq!(receipt["from"], json!(ALICE));
        assert_eq!(receipt["logs"][0]["address"], request["to"]);
        let hash = json!([keccak256(parse::<Bytes>(&raw))]);
        assert_eq!(node.ask("eth_getRawTransactionByHash", hash), raw);
    }
    assert_eq!(
        node.ask("eth_getCode", json!([bob.address])),
        format!("0xef0100{counter:x}")
    );
}

#[test]
fn a_revert_is_mined_and_paid_for() {
    let node = Client::start();
    let balance = || parse::<U256>(&node.ask("eth_getBalance", json!([ALICE])));
    let before = balance();
    let receipt = node.send(json!({"to": node.install(1, REVERTER), "value": "0x7"}));
    assert_eq!(receipt["status"], "0x0");
    let fee = number(&receipt["gasUsed"]) * number(&receipt["effectiveGasPrice"]);
    assert_eq!(before - balance(), U256::from(fee));
}

#[test]
fn a_refused_transaction_changes_nothing() {
    let node = Client::start();
    node.send(json!({"to": STRANGER}));
    let state = || {
        (
            node.block("latest"),
            node.ask("eth_getBalance", json!([ALICE])),
        )
    };
    let before = state();
    for (mut request, code, words) in [
        (json!({"nonce": "0x0"}), -32003, "nonce too low"),
        (json!({"value": U256::MAX}), -32003, "insufficient funds"),
        (
            json!({"value": U256::MAX >> 1, "gas": "0x5208", "nonce": "0x9"}),
            -32003,
            "insufficient funds",
        ),
        (json!({"gas": "0x5207"}), -32000, "intrinsic gas too low"),
        (
            json!({"gas": "0x1c9c381"}),
            -32000,
            "exceeds block gas limit",
        ),
        (
            json!({"maxFeePerGas": "0x1"}),
            -32003,
            "less than block base fee",
        ),
        (
            json!({"maxFeePerGas": "0xffffffff", "maxPriorityFeePerGas": "0xfffffffff"}),
            -32003,
            "higher than max fee",
        ),
        (
            json!({"type": "0x2", "gasPrice": "0xffffffff"}),
            -32602,
            "type is",
        ),
        (
            json!({"type": "0x0", "maxFeePerGas": "0xffffffff"}),
            -32602,
            "type is",
        ),
        (json!({"type": "0x0", "accessList": []}), -32602, "type is"),
        (json!({"type": "0x4"}), -32602, "type is"),
        (json!({"type": "0x9"}), -32602, "type is"),
        (json!({"chainId": "0x1"}), -32003, "invalid chain id"),
        (
            json!({"blobVersionedHashes": [keccak256("")]}),
            -32003,
            "not supported",
        ),
        (
            json!({"gasPrice": "0x1", "maxFeePerGas": "0x1"}),
            -32602,
            "both gasPrice",
        ),
        (json!({"data": "0x01", "input": "0x02"}), -32602, "input"),
        (json!({"from": STRANGER}), -32602, "no signer"),
    ] {
        request["to"] = json!(STRANGER);
        node.refused("eth_sendTransaction", json!([request]), code, words);
    }
    for raw in ["0x", "0x02c0", "0xff"] {
        node.refused(
            "eth_sendRawTransaction",
            json!([raw]),
            -32602,
            "failed to decode",
        );
    }
    assert_eq!(state(), before);
}

#[test]
fn a_nonce_gap_waits_until_it_is_filled() {
    let node = Client::start();
    let request = |nonce: u64, gwei: u64| json!([{"to": STRANGER, "nonce": nonce, "gasPrice": gwei * 1_000_000_000}]);
    let replaced = node.ask("eth_sendTransaction", request(1, 3));
    node.refused(
        "eth_sendTransaction",
        request(1, 3),
        -32003,
        "already imported",
    );
    node.refused("eth_sendTransaction", request(1, 2), -32003, "underpriced");
    let waiting = node.ask("eth_sendTransaction", request(1, 4));
    node.ask("eth_sendTransaction", request(3, 4));
    let found = node.ask("eth_getTransactionByHash", json!([waiting]));
    assert_eq!(
        (&found["nonce"], &found["blockNumber"]),
        (&json!("0x1"), &Value::Null)
    );
    assert_eq!(node.height(), 0);

    node.ask("eth_sendTransaction", request(0, 4));
    assert_eq!(node.height(), 2);
    assert_eq!(node.block("latest")["transactions"], json!([waiting]));
    assert_eq!(
        node.ask("eth_getTransactionByHash", json!([replaced])),
        Value::Null
    );
}

#[test]
fn the_queue_has_a_limit() {
    let node = Client::start();
    node.ask("anvil_impersonateAccount", json!([STRANGER]));
    node.ask("anvil_setBalance", json!([STRANGER, U256::MAX]));
    let early = |nonce| json!([{"from": STRANGER, "to": ALICE, "nonce": nonce, "gas": 21_000}]);
    for nonce in 1..=1_000 {
        node.ask("eth_sendTransaction", early(nonce));
    }
    node.refused(
        "eth_sendTransaction",
        early(1_001),
        -32005,
        "more than 1000",
    );
}

#[test]
fn each_of_a_burst_gets_its_own_nonce() {
    let node = Client::start();
    thread::scope(|scope| {
        for _ in 0..20 {
            scope.spawn(|| node.send(json!({"to": STRANGER, "value": "0x1"})));
        }
    });
    assert_eq!(number(&node.ask("eth_getBalance", json!([STRANGER]))), 20);
}

#[test]
fn every_account_signs_as_itself() {
    let node = Client::start();
    let addresses: Vec<Address> = parse(&node.ask("eth_accounts", json!([])));
    assert_eq!(addresses.len(), 10);
    for address in addresses {
        let signed = node.ask("personal_sign", json!(["0x6869", address]));
        assert_eq!(node.ask("eth_sign", json!([address, "0x6869"])), signed);
        let signature = Signature::from_raw(&parse::<Bytes>(&signed)).unwrap();
        assert_eq!(signature.recover_address_from_msg("hi").unwrap(), address);
    }
}
