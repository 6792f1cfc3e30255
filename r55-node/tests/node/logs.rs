use alloy_primitives::B256;
use serde_json::{Value, json};

use crate::{client::*, contracts::*, socket::Socket};

fn block_numbers(logs: Value) -> Vec<u64> {
    Vec::from_iter(
        logs.as_array()
            .unwrap()
            .iter()
            .map(|log| number(&log["blockNumber"])),
    )
}

#[test]
fn finds_logs_by_range_address_and_topic() {
    let node = Client::start();
    let [first, second] = [1, 2].map(|id| node.install(id, COUNTER));
    let receipts = [first, second, first].map(|to| node.send(json!({"to": to})));
    let find = |filter| block_numbers(node.ask("eth_getLogs", json!([filter])));
    assert_eq!(find(json!({})), [3]);
    assert_eq!(find(json!({"fromBlock": "0x0", "address": first})), [1, 3]);
    assert_eq!(
        find(json!({"fromBlock": "earliest", "topics": [B256::with_last_byte(1)]})),
        [1, 2]
    );
    assert_eq!(
        find(json!({"fromBlock": "0x2", "toBlock": "0xffffffff"})),
        [2, 3]
    );
    assert_eq!(find(json!({"blockHash": receipts[1]["blockHash"]})), [2]);
    assert!(find(json!({"fromBlock": "0x4"})).is_empty());
    node.refused(
        "eth_getLogs",
        json!([{"fromBlock": "0x2", "toBlock": "0x1"}]),
        -32602,
        "range",
    );
}

#[test]
fn a_filter_reports_each_log_once_and_follows_a_revert() {
    let node = Client::start();
    let call = json!({"to": node.install(1, COUNTER)});
    node.send(call.clone());
    let filter = json!([node.ask("eth_newFilter", json!([{"fromBlock": "latest"}]))]);
    let changes = || block_numbers(node.ask("eth_getFilterChanges", filter.clone()));
    let snapshot = node.ask("evm_snapshot", json!([]));
    node.send(call.clone());
    node.send(call.clone());
    assert_eq!(changes(), [2, 3]);
    assert!(changes().is_empty());
    node.ask("evm_revert", json!([snapshot]));
    node.send(call);
    assert_eq!(changes(), [2]);
    assert_eq!(node.ask("eth_uninstallFilter", filter.clone()), true);
    node.refused("eth_getFilterChanges", filter, -32000, "filter not found");
}

#[test]
fn too_many_logs_are_refused_by_a_search_and_split_by_a_filter() {
    let node = Client::start();
    let filter = json!([node.ask("eth_newFilter", json!([{"fromBlock": "0x0"}]))]);
    let call = json!({"to": node.install(1, CHATTERBOX), "gas": 3_000_000});
    for _ in 0..3 {
        node.ask("eth_sendTransaction", json!([call]));
    }
    node.refused(
        "eth_getFilterLogs",
        filter.clone(),
        -32005,
        "more than 10000 logs",
    );
    let changes = || block_numbers(node.ask("eth_getFilterChanges", filter.clone())).len();
    assert_eq!([changes(), changes(), changes()], [10_002, 5_001, 0]);
}

#[test]
fn subscriptions_push_heads_logs_and_transactions() {
    let node = Client::start();
    let counter = node.install(1, COUNTER);
    let mut sockets = [
        json!(["newHeads"]),
        json!(["logs", {"address": counter}]),
        json!(["newPendingTransactions"]),
    ]
    .map(|params| {
        let mut socket = Socket::connect(&node);
        let id = socket.ask("eth_subscribe", params)["result"].take();
        (socket, id)
    });
    let receipt = node.send(json!({"to": counter}));
    let [head, log, hash] = sockets.each_mut().map(|(socket, id)| {
        let mut pushed = socket.receive()["params"].take();
        assert_eq!(&pushed["subscription"], id);
        assert_eq!(socket.ask("eth_unsubscribe", json!([id]))["result"], true);
        pushed["result"].take()
    });
    assert_eq!(head["hash"], receipt["blockHash"]);
    assert_eq!(log, receipt["logs"][0]);
    assert_eq!(hash, receipt["transactionHash"]);
}

#[test]
fn filters_and_subscriptions_have_limits() {
    let node = Client::start();
    node.post(&json!(vec![request("eth_newBlockFilter", json!([])); 1_000]).to_string());
    node.refused(
        "eth_newBlockFilter",
        json!([]),
        -32005,
        "more than 1000 filters",
    );

    let mut socket = Socket::connect(&node);
    let mut subscribe = |kind| socket.ask("eth_subscribe", json!([kind]));
    for _ in 0..256 {
        assert!(subscribe("newHeads")["result"].is_string());
    }
    assert_eq!(subscribe("newHeads")["error"]["code"], -32006);
}

#[test]
fn large_logs_come_in_several_polls() {
    let node = Client::start();
    let logs_a_mebibyte = node.install(1, "0x621000005fa000");
    let filter = json!([node.ask("eth_newFilter", json!([{}]))]);
    for _ in 0..5 {
        node.ask(
            "eth_sendTransaction",
            json!([{"to": logs_a_mebibyte, "gas": 20_000_000}]),
        );
    }
    let poll = || block_numbers(node.ask("eth_getFilterChanges", filter.clone()));
    assert_eq!(poll(), [1, 2, 3, 4]);
    assert_eq!(poll(), [5]);
}

#[test]
fn a_filter_from_a_past_block_starts_with_the_logs_since_then() {
    let node = Client::start();
    let call = json!({"to": node.install(1, COUNTER)});
    for _ in 0..3 {
        node.send(call.clone());
    }
    for (from, expected) in [
        ("0x0", &[1, 2, 3][..]),
        ("earliest", &[1, 2, 3]),
        ("0x3", &[3]),
    ] {
        let filter = json!([node.ask("eth_newFilter", json!([{"fromBlock": from}]))]);
        let changes = || block_numbers(node.ask("eth_getFilterChanges", filter.clone()));
        assert_eq!(changes(), expected);
        assert!(changes().is_empty());
    }
}
