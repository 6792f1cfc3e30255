//! What the node tells a tool about transactions that fail.

use std::sync::mpsc::channel;

use r55_node::Observer;
use serde_json::json;

use crate::{client::*, contracts::*};

#[test]
fn each_failure_is_reported_once_even_if_its_caller_carries_on() {
    let (sender, replays) = channel();
    let observer = Observer::new(move |replay| sender.send(replay).unwrap());
    let node = Client::with(|it| it.on_failure = Some(observer)).unwrap();
    let deployed = node.send(json!({"data": r55_creation(&reverter())}));
    let code = node.ask("eth_getCode", json!([deployed["contractAddress"]]));
    let failing = node.install(1, code.as_str().unwrap());
    let careless = node.install(2, CARELESS_CALLER);

    node.refused("eth_estimateGas", json!([{"to": failing}]), 3, "reverted");
    node.ask("anvil_setLoggingEnabled", json!([false]));
    node.send(json!({"to": failing}));
    node.ask("anvil_setLoggingEnabled", json!([true]));
    node.send(json!({"to": STRANGER}));
    let receipt = node.send(json!({"to": careless}));
    assert_eq!(receipt["status"], "0x1");

    let (estimate, mined) = (replays.recv().unwrap(), replays.recv().unwrap());
    assert_eq!((estimate.hash, estimate.tx.kind), (None, failing.into()));
    assert_eq!(mined.hash, parse(&receipt["transactionHash"]));
    assert!(mined.state.cache.accounts.contains_key(&failing));
}
