//! Blocks of several transactions. The interop suite compares them with anvil's.

use r55_node::Mining;
use serde_json::{Value, json};

use crate::{client::*, contracts::*, socket::Socket};

const GWEI: u64 = 1_000_000_000;

fn manual() -> Client {
    Client::with(|it| it.mining = Mining::Manual).unwrap()
}

#[test]
fn a_block_takes_the_highest_fees_that_fit_and_each_senders_nonces_in_order() {
    let node = manual();
    let bob = node.0.accounts()[1].address;
    let pay = |from, gwei| {
        let request = json!({"from": from, "to": STRANGER, "gasPrice": gwei * GWEI});
        node.ask("eth_sendTransaction", json!([request]))
    };
    let [first, second, bobs] = [pay(ALICE, 2), pay(ALICE, 9), pay(bob, 3)];
    assert_eq!(
        node.ask("txpool_status", json!([])),
        json!({"pending": "0x3", "queued": "0x0"})
    );
    assert_eq!(
        node.ask("eth_getTransactionCount", json!([ALICE, "pending"])),
        "0x2"
    );
    assert_eq!(
        node.block("pending")["transactions"],
        json!([bobs, first, second])
    );

    node.ask("evm_setBlockGasLimit", json!([50_000]));
    node.ask("anvil_mine", json!([2]));
    assert_eq!(node.block("0x1")["transactions"], json!([bobs, first]));
    assert_eq!(node.block("0x2")["transactions"], json!([second]));
}

#[test]
fn a_later_transaction_has_its_own_gas_logs_and_trace() {
    let node = manual();
    let call = json!([{"to": node.install(1, COUNTER)}]);
    let filter = json!([node.ask("eth_newPendingTransactionFilter", json!([]))]);
    let hashes = [(); 2].map(|()| node.ask("eth_sendTransaction", call.clone()));
    assert_eq!(
        node.ask("eth_getFilterChanges", filter.clone()),
        json!(hashes)
    );
    assert_eq!(
        node.ask("eth_getTransactionReceipt", json!([hashes[1]])),
        Value::Null
    );
    node.ask("evm_mine", json!([]));
    assert_eq!(node.ask("eth_getFilterChanges", filter), json!([]));

    let receipt = node.ask("eth_getTransactionReceipt", json!([hashes[1]]));
    assert_eq!(receipt["logs"][0]["logIndex"], "0x1");
    let trace = node.ask(
        "debug_traceTransaction",
        json!([hashes[1], {"tracer": "callTracer"}]),
    );
    assert_eq!(
        (number(&trace["output"]), &trace["gasUsed"]),
        (2, &receipt["gasUsed"])
    );
    let traces = node.ask(
        "debug_traceBlockByNumber",
        json!(["0x1", {"tracer": "callTracer"}]),
    );
    assert_eq!(traces[1], json!({"txHash": hashes[1], "result": trace}));
}

#[test]
fn one_that_can_no_longer_pay_is_dropped_and_one_below_the_base_fee_waits() {
    let node = manual();
    let bob = node.0.accounts()[1].address;
    let send = |from| {
        node.ask(
            "eth_sendTransaction",
            json!([{"from": from, "to": STRANGER}]),
        )
    };
    let [waits, dropped] = [ALICE, bob].map(send);
    node.ask("anvil_setNextBlockBaseFeePerGas", json!([100 * GWEI]));
    node.ask("evm_mine", json!([]));
    assert_eq!(node.block("latest")["transactions"], json!([]));
    node.ask("anvil_setBalance", json!([bob, 0]));
    node.ask("anvil_setNextBlockBaseFeePerGas", json!([GWEI]));
    node.ask("evm_setAutomine", json!([true]));
    assert_eq!(node.block("latest")["transactions"], json!([waits]));
    assert_eq!(
        node.ask("eth_getTransactionByHash", json!([dropped])),
        Value::Null
    );
}

#[test]
fn blocks_come_by_themselves_at_an_interval() {
    let interval = Mining::Interval(std::time::Duration::from_millis(20));
    let node = Client::with(|it| it.mining = interval).unwrap();
    let mut socket = Socket::connect(&node);
    socket.ask("eth_subscribe", json!(["newHeads"]));
    let heads = [(); 2].map(|()| number(&socket.receive()["params"]["result"]["number"]));
    assert_eq!(heads[0] + 1, heads[1]);
    let receipt = node.ask("eth_sendTransactionSync", json!([{"to": STRANGER}]));
    assert_eq!(receipt["status"], "0x1");
}

#[test]
fn a_snapshot_outlives_a_rollback_past_it() {
    let node = Client::start();
    let counter = node.install(1, COUNTER);
    let receipts = [(); 2].map(|()| node.send(json!({"to": counter})));
    let snapshot = node.ask("evm_snapshot", json!([]));
    node.ask(
        "anvil_reorg",
        json!([2, [[{"to": counter, "value": "0x1"}, 1]]]),
    );
    assert_eq!((node.height(), node.slot(counter, 0, "latest")), (2, 1));
    node.ask("evm_revert", json!([snapshot]));
    assert_eq!(node.block("0x1")["hash"], receipts[0]["blockHash"]);
    assert_eq!(
        [node.slot(counter, 0, "0x1"), node.slot(counter, 0, "0x2")],
        [1, 2]
    );
    node.refused("anvil_rollback", json!([3]), -32602, "only 2 blocks");
}

#[test]
fn the_pending_block_follows_each_change_to_the_pool_and_the_state() {
    let node = manual();
    node.ask("anvil_setBlockTimestampInterval", json!([1]));
    let (counter, bob) = (node.install(1, COUNTER), node.0.accounts()[1].address);
    let send = |from, gwei| {
        let request = json!({"from": from, "to": counter, "gas": 50_000, "gasPrice": gwei * GWEI});
        let hash = node.ask("eth_sendTransaction", json!([request]));
        (hash, node.slot(counter, 0, "pending"))
    };
    let sent = [send(ALICE, 2), send(ALICE, 2), send(bob, 3)];
    assert_eq!(sent.each_ref().map(|(_, count)| *count), [1, 2, 3]);
    node.ask("anvil_dropTransaction", json!([sent[1].0]));
    assert_eq!(node.slot(counter, 0, "pending"), 2);
    node.ask("anvil_setStorageAt", json!([counter, "0x0", "0x10"]));
    let pending = node.block("pending");
    node.ask("evm_mine", json!([]));
    assert_eq!(node.block("latest"), pending);
}

#[test]
fn the_default_fee_of_one_that_waits_for_its_turn_allows_for_a_rise() {
    let node = Client::start();
    node.ask("evm_mine", json!([]));
    node.ask("anvil_setNextBlockBaseFeePerGas", json!([20 * GWEI]));
    node.ask("eth_sendTransaction", json!([{"to": STRANGER, "nonce": 1}]));
    // Halts, and so fills its block.
    node.send(json!({"data": "0xfe"}));
    assert_eq!(node.ask("eth_getTransactionCount", json!([ALICE])), "0x2");
}
