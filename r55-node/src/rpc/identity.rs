//! Says which node and which chain this is.

use std::collections::BTreeMap;

use alloy_eips::{eip2935, eip4788, eip7840::BlobParams};
use alloy_primitives::{U64, U128};
use revm::precompile::{PrecompileSpecId, Precompiles};
use serde_json::{Value, json};

use super::{Arguments, Methods, fees::suggested_price};
use crate::{Hardfork, backend::Backend, refusal::Refusal};

const CLIENT_VERSION: &str = concat!("r55/v", env!("CARGO_PKG_VERSION"));

pub(super) fn register(methods: &mut Methods) {
    methods.add(&["web3_clientVersion"], |_, _| Ok(CLIENT_VERSION));
    methods.add(&["net_version"], |node, _| {
        Ok(node.chain().id().to_string())
    });
    methods.add(&["net_listening"], |_, _| Ok(true));
    methods.add(&["net_peerCount"], |_, _| Ok(U64::ZERO));
    methods.add(&["eth_syncing"], |_, _| Ok(false));
    methods.add(&["eth_chainId"], |node, _| Ok(U64::from(node.chain().id())));
    methods.add(&["eth_coinbase"], |node, _| {
        Ok(node.chain().settings.coinbase)
    });
    methods.add(&["eth_config"], config);
    methods.add(&["eth_capabilities"], capabilities);
    methods.add_control("metadata", metadata);
    methods.add_control("nodeInfo", node_info);
}

/// EIP-7910. The chain has one fork from its start, and no peers to compare a fork id with.
fn config(node: &Backend, _: Arguments) -> Result<Value, Refusal> {
    let chain = node.chain();
    let precompiles = Precompiles::new(PrecompileSpecId::from_spec_id(chain.hardfork.spec()));
    let precompiles = precompiles.inner().values();
    let precompiles = precompiles.map(|it| (it.id().name(), it.address()));
    let mut contracts = BTreeMap::new();
    let mut blobs = None;
    if chain.hardfork >= Hardfork::Cancun {
        contracts.insert("BEACON_ROOTS_ADDRESS", eip4788::BEACON_ROOTS_ADDRESS);
        blobs = Some(BlobParams::cancun());
    }
    if chain.hardfork >= Hardfork::Prague {
        contracts.insert("HISTORY_STORAGE_ADDRESS", eip2935::HISTORY_STORAGE_ADDRESS);
        blobs = Some(BlobParams::prague());
    }
    let current = json!({
        "activationTime": 0,
        "blobSchedule": blobs,
        "chainId": U64::from(chain.id()),
        "forkId": "0x00000000",
        "precompiles": BTreeMap::from_iter(precompiles),
        "systemContracts": contracts,
    });
    Ok(json!({"current": current, "next": null, "last": null}))
}

/// How far back each kind of data goes.
fn capabilities(node: &Backend, _: Arguments) -> Result<Value, Refusal> {
    let chain = node.chain();
    let latest = &chain.history.latest().header;
    let is_fork = chain.history.upstream.is_some();
    let oldest = if is_fork { 0 } else { chain.history.first() };
    let since = |block: u64| json!({"disabled": false, "oldestBlock": U64::from(block)});
    let oldest_state = if is_fork { 0 } else { chain.oldest_state()? };
    Ok(json!({
        "head": {"number": U64::from(latest.number), "hash": latest.hash()},
        "blocks": since(oldest),
        "tx": since(oldest),
        "receipts": since(oldest),
        "logs": since(oldest),
        "state": since(oldest_state),
        "stateproofs": if is_fork { json!({"disabled": true}) } else { since(oldest_state) },
    }))
}

fn metadata(node: &Backend, _: Arguments) -> Result<Value, Refusal> {
    let chain = node.chain();
    let latest = &chain.history.latest().header;
    let snapshots = node.snapshots().into_iter().map(|(id, chain)| {
        let latest = &chain.history.latest().header;
        (U64::from(id), (latest.number, latest.hash()))
    });
    let mut metadata = json!({
        "clientVersion": CLIENT_VERSION,
        "chainId": chain.id(),
        "instanceId": chain.settings.instance_id,
        "latestBlockNumber": latest.number,
        "latestBlockHash": latest.hash(),
        "snapshots": BTreeMap::from_iter(snapshots),
    });
    // Hardhat's clients refuse a `null` here.
    if let Some(upstream) = &chain.history.upstream {
        metadata["forkedNetwork"] = json!({
            "chainId": upstream.origin.chain_id,
            "forkBlockNumber": upstream.origin.number,
            "forkBlockHash": upstream.origin.hash,
        });
    }
    Ok(metadata)
}

fn node_info(node: &Backend, _: Arguments) -> Result<Value, Refusal> {
    let chain = node.chain();
    let latest = &chain.history.latest().header;
    let origin = chain.history.upstream.as_ref().map(|it| it.origin.number);
    Ok(json!({
        "currentBlockNumber": U64::from(latest.number),
        "currentBlockTimestamp": latest.timestamp,
        "currentBlockHash": latest.hash(),
        "hardFork": chain.hardfork.to_string(),
        "transactionOrder": "fees",
        "environment": {
            "baseFee": U64::from(chain.next_base_fee()),
            "chainId": chain.id(),
            "gasLimit": U64::from(chain.settings.gas_limit),
            "gasPrice": U128::from(suggested_price(&chain)),
        },
        // Any web page can ask, and the URL often holds a provider's key.
        "forkConfig": {"forkUrl": null, "forkBlockNumber": origin, "forkRetryBackoff": null},
    }))
}
