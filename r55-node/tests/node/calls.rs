use alloy_primitives::{Address, B256, Bytes};
use alloy_sol_types::{Revert, SolError};
use serde_json::json;

use crate::{client::*, contracts::*};

#[test]
fn deploys_and_calls_r55_code() {
    let node = Client::start();
    let deploy =
        |code: &[u32]| node.send(json!({"data": r55_creation(code)}))["contractAddress"].take();
    let greeter = deploy(&greeter());
    assert_eq!(greeter, "0x5fbdb2315678afecb367f032d93f642f64180aa3");
    assert_eq!(
        node.ask("eth_call", json!([{"to": greeter}])),
        json!(Bytes::from("hello"))
    );
    node.refused(
        "eth_call",
        json!([{"to": deploy(&[EBREAK])}]),
        -32603,
        "at depth 0, pc",
    );
}

#[test]
fn a_revert_is_code_3_with_its_data() {
    let node = Client::start();
    let data = Bytes::from(Revert::from("too late").abi_encode());
    let call = json!([{"to": node.install(1, REVERTER), "data": data}]);
    for method in ["eth_call", "eth_estimateGas"] {
        let error = node.refused(method, call.clone(), 3, "execution reverted: too late");
        assert_eq!(error["data"], json!(data));
    }
}

#[test]
fn reads_the_state_of_past_blocks() {
    let node = Client::start();
    let counter = node.install(1, COUNTER);
    let first = node.send(json!({"to": counter, "value": "0x1"}))["blockHash"].take();
    node.send(json!({"to": counter, "value": "0x1"}));
    for (block, count) in [
        (json!("earliest"), 0),
        (json!("0x1"), 1),
        (json!({"blockHash": first}), 1),
        (first, 1),
        (json!("latest"), 2),
        (json!("pending"), 2),
    ] {
        let read = |method, params| number(&node.ask(method, params));
        assert_eq!(
            read("eth_getStorageAt", json!([counter, "0x0", block])),
            count
        );
        assert_eq!(read("eth_getBalance", json!([counter, block])), count);
        assert_eq!(
            read("eth_getTransactionCount", json!([ALICE, block])),
            count
        );
        assert_eq!(read("eth_call", json!([{"to": counter}, block])), count + 1);
    }
    node.refused(
        "eth_getBalance",
        json!([ALICE, "0x3"]),
        -32602,
        "block not found",
    );
}

#[test]
fn overrides_last_for_one_call() {
    let node = Client::start();
    let counter = node.install(1, COUNTER);
    node.send(json!({"to": counter}));
    let call = |edit| {
        let params =
            json!([{"to": counter}, "latest", {counter.to_string(): edit}, {"time": "0x63"}]);
        number(&node.ask("eth_call", params))
    };
    let word = B256::with_last_byte;
    assert_eq!(
        call(json!({"stateDiff": {word(0).to_string(): word(7)}})),
        8
    );
    assert_eq!(
        call(json!({"stateDiff": {word(1).to_string(): word(7)}})),
        2
    );
    assert_eq!(call(json!({"state": {word(1).to_string(): word(7)}})), 1);
    assert_eq!(call(json!({"code": CLOCK})), 0x63);
    assert_eq!(call(json!({})), 2);
}

#[test]
fn an_estimate_is_the_least_gas_that_completes_a_sub_call() {
    let node = Client::start();
    node.install(1, COUNTER);
    let caller = node.install(2, CARELESS_CALLER);
    let gas = number(&node.ask("eth_estimateGas", json!([{"from": ALICE, "to": caller}])));
    assert_eq!(
        node.send(json!({"to": caller, "gas": gas - 1}))["logs"],
        json!([])
    );
    let receipt = node.send(json!({"to": caller, "gas": gas}));
    assert_eq!(number(&receipt["logs"][0]["topics"][0]), 1);
    assert!(number(&receipt["gasUsed"]) < gas);
}

#[test]
fn an_estimate_covers_the_floor_and_minds_the_balance() {
    let node = Client::start();
    let estimate = |request| number(&node.ask("eth_estimateGas", json!([request])));
    assert_eq!(estimate(json!({"to": STRANGER})), 21_000);
    // EIP-7623: 40 gas for each byte that is not zero.
    assert_eq!(estimate(json!({"to": STRANGER, "data": "0xffff"})), 21_080);
    let poor = json!([{"from": STRANGER, "to": ALICE, "gasPrice": "0x1"}]);
    node.refused("eth_estimateGas", poor, -32003, "insufficient funds");
    let short = json!([{"to": node.install(1, COUNTER), "gas": 30_000}]);
    node.refused("eth_estimateGas", short, -32003, "exceeds allowance: 30000");
}

#[test]
fn the_create2_factory_is_there() {
    let node = Client::start();
    let factory: Address = "0x4e59b44847b379578588920cA78FbF26c0B4956C"
        .parse()
        .unwrap();
    let (salt, creation) = (B256::with_last_byte(1), r55_creation(&greeter()));
    node.send(json!({"to": factory, "data": Bytes::from([&salt[..], &creation].concat())}));
    let call = json!([{"to": factory.create2_from_code(salt, creation)}]);
    assert_eq!(node.ask("eth_call", call), json!(Bytes::from("hello")));
}
