use alloy_consensus::{EMPTY_ROOT_HASH, TxEnvelope, proofs::calculate_receipt_root};
use alloy_primitives::{B256, BloomInput};
use alloy_rpc_types_eth::{Block, TransactionReceipt};
use serde_json::{Value, json};

use crate::{client::*, contracts::*};

#[test]
fn a_client_can_recompute_hashes_and_roots() {
    let node = Client::start();
    let counter = node.install(1, COUNTER);
    let receipt: TransactionReceipt = parse(&node.send(json!({"to": counter})));
    let block: Block<TxEnvelope> =
        parse(&node.ask("eth_getBlockByHash", json!([receipt.block_hash, true])));
    let genesis: Block = parse(&node.block("earliest"));
    assert_eq!(genesis.header.receipts_root, EMPTY_ROOT_HASH);

    let header = &block.header;
    assert_eq!(header.hash, header.hash_slow());
    assert_eq!(header.parent_hash, genesis.header.hash_slow());
    assert_eq!(
        Some(header.transactions_root),
        block.calculate_transactions_root()
    );
    let receipts = [receipt.inner.into_primitives_receipt()];
    assert_eq!(header.receipts_root, calculate_receipt_root(&receipts));
    assert!(
        header
            .logs_bloom
            .contains_input(BloomInput::Raw(counter.as_slice()))
    );
}

#[test]
fn what_is_not_there_is_null() {
    let node = Client::start();
    node.send(json!({"to": STRANGER}));
    for (method, params) in [
        ("eth_getBlockByNumber", json!(["0x2", false])),
        ("eth_getBlockByHash", json!([B256::ZERO, false])),
        ("eth_getTransactionReceipt", json!([B256::ZERO])),
        (
            "eth_getTransactionByBlockNumberAndIndex",
            json!(["0x1", "0x1"]),
        ),
    ] {
        assert_eq!(node.ask(method, params), Value::Null, "{method}");
    }
}

#[test]
fn fees_follow_eip_1559() {
    let node = Client::start();
    node.send(json!({"to": STRANGER, "maxPriorityFeePerGas": "0x5"}));
    let history = node.ask("eth_feeHistory", json!(["0xa", "latest", [25, 75]]));
    let fees = Vec::from_iter(
        history["baseFeePerGas"]
            .as_array()
            .unwrap()
            .iter()
            .map(number),
    );
    assert_eq!(fees, [1_000_000_000, 1_000_000_000, 875_175_000]);
    assert_eq!(history["reward"], json!([["0x0", "0x0"], ["0x5", "0x5"]]));
    assert_eq!(history["gasUsedRatio"], json!([0.0, 0.0007]));
    node.refused(
        "eth_feeHistory",
        json!([1, "latest", [75, 25]]),
        -32602,
        "percentiles",
    );
    node.refused(
        "eth_feeHistory",
        json!([1, "latest", vec![1; 101]]),
        -32005,
        "percentiles",
    );
}
