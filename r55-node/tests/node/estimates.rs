//! The gas that a transaction gets when it names none.

use std::thread;

use serde_json::json;

use crate::{client::*, contracts::*};

/// Expands memory, so that the frame needs much gas after its effect.
const COSTLY_END: &str = "5f620400005200";

#[test]
fn an_ignored_sub_call_still_pays() {
    let node = Client::start();
    let payer = node.install(1, &format!("0x5f5f5f5f3473{STRANGER:x}5af150{COSTLY_END}"));
    let to = node.install(2, &format!("0x5f5f5f5f3473{payer:x}5af100"));
    node.send(json!({"to": to, "value": "0x64"}));
    assert_eq!(node.ask("eth_getBalance", json!([STRANGER])), "0x64");
}

#[test]
fn an_ignored_sub_call_still_creates() {
    let node = Client::start();
    let factory = node.install(1, &format!("0x5f5f5ff050{COSTLY_END}"));
    node.send(json!({"to": node.install(2, CARELESS_CALLER)}));
    assert_eq!(node.ask("eth_getTransactionCount", json!([factory])), "0x1");
}

#[test]
fn a_stored_result_of_a_sub_call_is_that_of_success() {
    let node = Client::start();
    node.install(1, &format!("0x{COSTLY_END}"));
    // Stores 1 more than the call's status.
    let to = node.install(2, "0x5f5f5f5f5f61c0015af16001015f5500");
    node.send(json!({"to": to}));
    assert_eq!(number(&node.ask("eth_getStorageAt", json!([to, "0x0"]))), 2);
}

#[test]
fn a_fee_that_varies_with_the_gas_is_no_effect() {
    let node = Client::start();
    // Burns gas in a sub-call that always fails.
    node.install(1, "0xfe");
    let to = node.install(2, CARELESS_CALLER);
    let request = json!([{"from": ALICE, "to": to, "gasPrice": 3_000_000_000_u64}]);
    assert!(number(&node.ask("eth_estimateGas", request)) < 30_000_000);
}

#[test]
fn each_of_a_burst_is_estimated_on_the_state_that_it_meets() {
    let node = Client::start();
    let toggle = node.install(1, "0x5f54155f5500");
    thread::scope(|scope| {
        for _ in 0..12 {
            scope.spawn(|| assert_eq!(node.send(json!({"to": toggle}))["status"], "0x1"));
        }
    });
}

#[test]
fn a_revert_is_mined_if_the_sender_can_pay_for_it() {
    let node = Client::start();
    let request = json!({"to": node.install(1, REVERTER), "value": "0x7"});
    node.ask("anvil_setBalance", json!([ALICE, 10_u64.pow(16)]));
    assert_eq!(node.send(request.clone())["status"], "0x0");
    node.ask("anvil_setBalance", json!([ALICE, 1_000]));
    node.refused(
        "eth_sendTransaction",
        json!([request]),
        -32003,
        "insufficient funds",
    );
}

#[test]
fn an_estimate_holds_when_the_clock_has_moved_on() {
    let node = Client::start();
    let mut request = json!({"from": ALICE, "to": node.install(1, TIMEKEEPER)});
    for block in [json!(null), json!("latest"), json!("pending")] {
        node.send(request.clone());
        let time = number(&node.block("latest")["timestamp"]);
        let gas = node.ask("eth_estimateGas", json!([request, block]));
        node.ask("evm_setNextBlockTimestamp", json!([time + 1]));
        request["gas"] = gas;
        assert_eq!(node.send(request.clone())["status"], "0x1", "{block}");
        request["gas"].take();
    }
}

#[test]
fn filling_in_a_transaction_fails_as_its_estimate_does() {
    let node = Client::start();
    let request = json!([{"to": node.install(1, REVERTER), "data": "0x1234"}]);
    let error = node.refused("eth_fillTransaction", request, 3, "reverted");
    assert_eq!(error["data"], "0x1234");
}
