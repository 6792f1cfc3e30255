//! A fork of another node. The interop suite forks anvil, and upstreams that misbehave.

use r55_node::{Fork, Options, Replay, client::Client as RpcClient};
use revm::DatabaseRef;
use serde_json::{Value, json};

use crate::{
    client::*,
    contracts::*,
    saved::{open, open_with},
};

fn forking(upstream: &Client) -> impl FnOnce(&mut Options) + use<> {
    let fork = Fork::new(format!("{}/secret-key", upstream.url()));
    |options| options.fork = Some(fork)
}

#[test]
fn a_fork_sees_its_origin_and_its_own_changes() {
    let upstream = Client::with(|it| it.chain_id = 5).unwrap();
    let counter = upstream.install(1, COUNTER);
    let [_, earlier] = [(); 2].map(|()| upstream.send(json!({"to": counter})));
    let node = Client::with(forking(&upstream)).unwrap();
    let later = upstream.send(json!({"to": counter, "value": "0x1"}));
    assert_eq!((node.0.chain_id(), node.height()), (5, 2));

    node.send(json!({"to": counter}));
    let counts = ["0x1", "0x2", "latest"].map(|block| node.slot(counter, 0, block));
    assert_eq!(counts, [1, 2, 3]);
    assert_eq!(
        node.block("0x3")["parentHash"],
        upstream.block("0x2")["hash"]
    );
    let receipt =
        |it: &Value| node.ask("eth_getTransactionReceipt", json!([it["transactionHash"]]));
    assert_eq!((receipt(&earlier), receipt(&later)), (earlier, Value::Null));
    let logs = node.ask("eth_getLogs", json!([{"fromBlock": "0x0"}]));
    assert_eq!(logs.as_array().unwrap().len(), 3);

    node.ask("anvil_setStorageAt", json!([counter, "0x0", "0x0"]));
    assert_eq!(node.slot(counter, 0, "latest"), 0);
    node.ask("anvil_reset", json!([]));
    assert_eq!((node.height(), node.slot(counter, 0, "latest")), (2, 2));
}

#[test]
fn without_its_upstream_a_fork_answers_only_from_what_it_has_fetched() {
    let upstream = Client::start();
    let [known, unknown] = [1, 2].map(|id| upstream.install(id, COUNTER));
    let node = Client::with(forking(&upstream)).unwrap();
    node.send(json!({"to": known}));
    drop(upstream);

    assert_eq!(node.send(json!({"to": known}))["status"], "0x1");
    for method in ["eth_call", "eth_estimateGas", "eth_sendTransaction"] {
        let error = node.refused(method, json!([{"to": unknown}]), -32603, "upstream");
        assert!(!error.to_string().contains("secret"), "{error}");
    }
    assert_eq!(node.height(), 2);
}

#[test]
fn a_saved_fork_needs_the_same_upstream() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("fork");
    let upstream = Client::start();
    let counter = upstream.install(1, COUNTER);
    upstream.send(json!({"to": counter}));
    open_with(&path, forking(&upstream))
        .unwrap()
        .send(json!({"to": counter}));
    upstream.send(json!({"to": STRANGER}));

    let error = open_with(&path, |_| {}).unwrap_err().to_string();
    assert!(
        error.ends_with("a fork of chain 31337 at block 1; give its --fork-url"),
        "{error}"
    );
    let other = open(&folder.path().join("other"));
    other.ask("evm_mine", json!([]));
    let error = open_with(&path, forking(&other)).unwrap_err().to_string();
    assert!(error.ends_with("has another block there"), "{error}");
    let node = open_with(&path, forking(&upstream)).unwrap();
    assert_eq!((node.height(), node.slot(counter, 0, "latest")), (2, 2));
}

#[test]
fn a_replay_has_the_state_that_the_blocks_earlier_transactions_left() {
    let node = Client::start();
    let counter = node.install(1, COUNTER);
    node.ask("evm_setAutomine", json!([false]));
    let hashes = [(); 3].map(|()| node.ask("eth_sendTransaction", json!([{"to": counter}])));
    node.ask("evm_mine", json!([]));
    let client = RpcClient::new(&node.url(), std::time::Duration::from_secs(60)).unwrap();
    let replay = Replay::fetch(&client, parse(&hashes[2])).unwrap();
    let Ok(count) = replay.state.storage_ref(counter, Default::default());
    assert_eq!((replay.tx.nonce, count.to::<u64>()), (2, 2));
}

#[test]
fn nothing_comes_from_a_branch_that_the_upstream_moved_to() {
    let upstream = Client::start();
    upstream.ask("anvil_mine", json!([3]));
    let node = Client::with(forking(&upstream)).unwrap();
    upstream.ask(
        "anvil_reorg",
        json!([3, [[{"to": STRANGER, "value": "0x1"}, 0]]]),
    );
    // Returns BLOCKHASH(2).
    let old_hash = json!([{"data": "0x6002405f5260205ff3", "from": ALICE}]);
    for (method, params) in [
        ("eth_call", old_hash),
        ("eth_getBalance", json!([STRANGER, "0x2"])),
        ("eth_getBalance", json!([STRANGER])),
        ("eth_getBlockByNumber", json!(["0x3", false])),
        ("eth_getLogs", json!([{"fromBlock": "0x0"}])),
    ] {
        node.refused(method, params, -32603, "upstream");
    }
}

#[test]
fn a_filter_starts_afresh_on_another_fork() {
    let upstream = Client::start();
    let call = json!({"to": upstream.install(1, COUNTER)});
    let node = Client::with(forking(&upstream)).unwrap();
    let filter = json!([node.ask("eth_newFilter", json!([{}]))]);
    upstream.send(call.clone());
    node.ask("anvil_reset", json!([{"forking": {"blockNumber": 1}}]));
    let receipt = node.send(call);
    assert_eq!(node.ask("eth_getFilterChanges", filter), receipt["logs"]);
}
