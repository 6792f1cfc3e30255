//! `eth_simulateV1` and `eth_createAccessList`.

use alloy_primitives::B256;
use serde_json::json;

use crate::{client::*, contracts::*};

#[test]
fn simulated_blocks_follow_each_other_and_leave_the_chain_alone() {
    let node = Client::start();
    let call = json!({"to": node.install(1, COUNTER)});
    let payload = json!({"blockStateCalls": [
        {"calls": [call, call]},
        {"blockOverrides": {"number": "0x3"}, "calls": [call]},
    ]});
    let blocks = node.ask("eth_simulateV1", json!([payload]));
    let genesis = node.block("0x0");
    assert_eq!(blocks[0]["parentHash"], genesis["hash"]);
    assert_eq!(blocks[2]["parentHash"], blocks[1]["hash"]);
    assert_eq!(
        number(&blocks[2]["timestamp"]),
        number(&genesis["timestamp"]) + 36
    );
    assert_eq!(number(&blocks[2]["calls"][0]["returnData"]), 3);
    assert_eq!(node.height(), 0);

    let far = json!({"blockStateCalls": [{"blockOverrides": {"number": "0x101"}}]});
    node.refused("eth_simulateV1", json!([far]), -38026, "256 blocks");
}

#[test]
fn only_transfers_that_stand_are_traced() {
    let node = Client::start();
    let reverter = node.install(1, REVERTER);
    // Sends its value to the reverter, and then destroys itself in the stranger's favour.
    let to = node.install(
        2,
        &format!("0x5f5f5f5f3473{reverter:x}5af173{STRANGER:x}ff"),
    );
    let call = json!({"from": ALICE, "to": to, "value": "0x9"});
    let payload = json!({"blockStateCalls": [{"calls": [call]}], "traceTransfers": true});
    let blocks = node.ask("eth_simulateV1", json!([payload]));
    let logs = blocks[0]["calls"][0]["logs"].as_array().unwrap();
    let receivers = logs.iter().map(|log| parse::<B256>(&log["topics"][2]));
    assert_eq!(
        Vec::from_iter(receivers),
        [to.into_word(), STRANGER.into_word()]
    );
}

#[test]
fn an_access_list_has_what_is_cold_and_the_gas_of_sending_with_it() {
    let node = Client::start();
    let counter = node.install(1, COUNTER);
    let mut request = json!({"from": ALICE, "to": node.install(2, CARELESS_CALLER)});
    let mut answer = node.ask("eth_createAccessList", json!([request]));
    let expected = json!([{"address": counter, "storageKeys": [B256::ZERO]}]);
    assert_eq!(answer["accessList"], expected);
    request["accessList"] = answer["accessList"].take();
    assert_eq!(node.send(request)["gasUsed"], answer["gasUsed"]);
}
