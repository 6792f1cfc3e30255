use serde_json::{Value, json};

use crate::{client::*, contracts::*};

#[test]
fn a_revert_undoes_blocks_state_and_later_snapshots() {
    let node = Client::start();
    let counter = node.install(1, COUNTER);
    let first = node.ask("evm_snapshot", json!([]));
    node.ask("anvil_setStorageAt", json!([counter, "0x0", "0x9"]));
    let receipt = node.send(json!({"to": counter}));
    assert_eq!(number(&receipt["logs"][0]["topics"][0]), 10);
    let second = node.ask("evm_snapshot", json!([]));

    assert_eq!(node.ask("evm_revert", json!([first])), true);
    assert_eq!(node.height(), 0);
    assert_eq!(
        number(&node.ask("eth_getStorageAt", json!([counter, "0x0"]))),
        0
    );
    let hash = json!([receipt["transactionHash"]]);
    assert_eq!(node.ask("eth_getTransactionReceipt", hash), Value::Null);
    for used_up in [first, second] {
        assert_eq!(node.ask("evm_revert", json!([used_up])), false);
    }
}

#[test]
fn time_travels_forwards_only() {
    const FUTURE: u64 = 1 << 40;
    let node = Client::start();
    let clock = json!({"to": node.install(1, CLOCK)});
    let time = || number(&node.block("latest")["timestamp"]);
    node.ask("evm_setNextBlockTimestamp", json!([FUTURE]));
    assert_eq!(
        number(&node.ask("eth_call", json!([clock, "pending"]))),
        FUTURE
    );
    node.send(clock);
    assert_eq!(time(), FUTURE);
    node.ask("evm_increaseTime", json!([FUTURE]));
    node.ask("evm_mine", json!([]));
    assert_eq!(time() / FUTURE, 2);
    node.ask("anvil_mine", json!([3, FUTURE]));
    assert_eq!((node.height(), time() / FUTURE), (5, 5));
    node.refused(
        "evm_mine",
        json!([FUTURE]),
        -32602,
        "lower than the previous",
    );
    node.refused("anvil_mine", json!([100_001]), -32005, "more than 100000");

    node.ask("evm_mine", json!([{"timestamp": u64::MAX, "blocks": 2}]));
    assert_eq!((node.height(), time()), (7, u64::MAX));
}

#[test]
fn a_contract_can_be_impersonated() {
    let node = Client::start();
    let contract = node.install(1, REVERTER);
    let payment = json!({"from": contract, "to": STRANGER, "value": "0x3"});
    node.ask("anvil_setBalance", json!([contract, u64::MAX]));
    node.ask("anvil_impersonateAccount", json!([contract]));
    assert_eq!(node.send(payment.clone())["from"], json!(contract));
    assert_eq!(node.ask("eth_getBalance", json!([STRANGER])), "0x3");
    node.ask("anvil_stopImpersonatingAccount", json!([contract]));
    node.refused("eth_sendTransaction", json!([payment]), -32602, "no signer");
}
