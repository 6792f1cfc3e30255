//! A chain in a state file. The interop suite kills the node too.

use std::{fs, path::Path};

use r55_node::{Error, Hardfork, Options, StateFileError};
use serde_json::{Value, json};
use tempfile::tempdir;

use crate::{client::*, contracts::*, proofs::proven_slot};

pub(crate) fn open(path: &Path) -> Client {
    open_with(path, |_| {}).unwrap()
}

pub(crate) fn open_with(path: &Path, change: impl FnOnce(&mut Options)) -> Result<Client, Error> {
    Client::with(|options| {
        options.state = Some(path.into());
        change(options);
    })
}

/// Why the file is refused, once it is seen to be unchanged.
#[track_caller]
fn refusal(path: &Path, change: impl FnOnce(&mut Options)) -> StateFileError {
    let before = fs::read(path).unwrap();
    let Err(Error::StateFile(named, cause)) = open_with(path, change) else {
        panic!("the file was not refused");
    };
    assert_eq!(named, path);
    assert!(fs::read(path).unwrap() == before, "the file has changed");
    cause
}

/// Each block with its receipts and its traces, and the accounts at its end.
fn history(node: &Client) -> Vec<Value> {
    let counter = alloy_primitives::Address::left_padding_from(&[0xc0, 1]);
    let of_block = |number: u64| {
        let tag = format!("{number:#x}");
        json!([
            node.ask("eth_getBlockByNumber", json!([tag, true])),
            node.ask("eth_getBlockReceipts", json!([tag])),
            node.ask(
                "debug_traceBlockByNumber",
                json!([tag, {"tracer": "prestateTracer"}])
            ),
            node.ask("eth_getProof", json!([counter, ["0x0"], tag])),
            node.ask("eth_getCode", json!([counter, tag])),
        ])
    };
    (0..=node.height()).map(of_block).collect()
}

fn saved_chain(path: &Path) -> Vec<Value> {
    let node = open(path);
    let counter = node.install(1, COUNTER);
    for _ in 0..3 {
        node.send(json!({"to": counter}));
    }
    history(&node)
}

#[test]
fn a_chain_goes_on_from_where_it_was_after_reverts_and_edits() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("my chain.db");
    let node = open(&path);
    let counter = node.install(1, COUNTER);
    let kept = node.send(json!({"to": counter}));
    let snapshot = node.ask("evm_snapshot", json!([]));
    let reverted = node.send(json!({"to": counter, "value": "0x1"}));
    node.send(json!({"to": counter}));
    node.ask("evm_revert", json!([snapshot]));
    node.send(json!({"to": counter}));
    node.ask("anvil_setBalance", json!([STRANGER, 7]));
    let (before, id) = (history(&node), node.ask("hardhat_metadata", json!([])));
    drop(node);

    let node = open(&path);
    assert_eq!(history(&node), before);
    assert_eq!(node.ask("hardhat_metadata", json!([])), id);
    let receipt =
        |old: &Value| node.ask("eth_getTransactionReceipt", json!([old["transactionHash"]]));
    assert_eq!((receipt(&kept), receipt(&reverted)), (kept, Value::Null));
    assert_eq!(node.ask("eth_getBalance", json!([STRANGER])), "0x7");
    node.send(json!({"to": counter}));
    assert_eq!(proven_slot(&node, counter, "0x3"), 3);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_file_that_is_open_or_holds_another_chain_is_refused() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("chain");
    let first = open_with(&path, |it| it.chain_id = 5).unwrap();
    assert!(matches!(refusal(&path, |_| {}), StateFileError::InUse));
    drop(first);
    let changes: [(fn(&mut Options), _); 3] = [
        (|it| it.is_chain_id_chosen = true, "holds chain 5"),
        (|it| it.chain_id = 6, "holds chain 5"),
        (
            |it| it.hardfork = Some(Hardfork::Cancun),
            "holds a chain on Osaka",
        ),
    ];
    for (change, words) in changes {
        assert!(refusal(&path, change).to_string().starts_with(words));
    }
    assert_eq!(open(&path).0.chain_id(), 5);
}

#[test]
fn a_foreign_or_newer_file_is_refused() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("chain");
    fs::write(&path, r#"{"accounts": {}}"#).unwrap();
    assert!(matches!(refusal(&path, |_| {}), StateFileError::Foreign));

    fs::remove_file(&path).unwrap();
    drop(redb::Database::create(&path).unwrap());
    assert!(matches!(refusal(&path, |_| {}), StateFileError::Foreign));

    let database = redb::Database::open(&path).unwrap();
    let transaction = database.begin_write().unwrap();
    let table = redb::TableDefinition::<&str, &[u8]>::new("r55-chain");
    (transaction.open_table(table).unwrap())
        .insert("format", &[0, 0, 0, 2][..])
        .unwrap();
    transaction.commit().unwrap();
    drop(database);
    let cause = refusal(&path, |_| {});
    assert!(
        matches!(cause, StateFileError::Version { found: 2, .. }),
        "{cause}"
    );
}

#[test]
fn damage_is_refused_or_falls_where_nothing_is_kept() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("chain");
    let expected = saved_chain(&path);
    let sound = fs::read(&path).unwrap();
    for length in [1, 400, 4_096, sound.len() / 2, sound.len() - 1] {
        fs::write(&path, &sound[..length]).unwrap();
        refusal(&path, |it| it.accounts = 0);
    }
    let in_header = (0..320).step_by(11);
    let in_pages = (4_096..sound.len())
        .step_by(1_361)
        .filter(|&at| sound[at] != 0);
    let mut refused = 0;
    for at in in_header.chain(in_pages) {
        let mut damaged = sound.clone();
        damaged[at] ^= 0x10;
        fs::write(&path, &damaged).unwrap();
        match open_with(&path, |it| it.accounts = 0) {
            Ok(node) => assert!(history(&node) == expected, "byte {at}"),
            Err(_) => {
                assert!(fs::read(&path).unwrap() == damaged, "byte {at}");
                refused += 1;
            }
        }
    }
    assert!(refused > 10, "{refused}");
}

#[test]
fn a_dump_brings_accounts_blocks_and_receipts_to_another_node() {
    let source = Client::start();
    let counter = source.install(1, COUNTER);
    let receipts = [(); 2].map(|()| source.send(json!({"to": counter})));
    let node = Client::start();
    let dump = source.ask("anvil_dumpState", json!([]));
    assert_eq!(node.ask("anvil_loadState", json!([dump])), true);

    assert_eq!(node.block("latest"), source.block("latest"));
    assert_eq!(proven_slot(&node, counter, "latest"), 2);
    let hash = json!([receipts[0]["transactionHash"]]);
    assert_eq!(node.ask("eth_getTransactionReceipt", hash), receipts[0]);
    node.refused(
        "eth_getBalance",
        json!([ALICE, "0x1"]),
        -32603,
        "is not kept",
    );
    assert_eq!(node.send(json!({"to": counter}))["blockNumber"], "0x3");
    node.refused(
        "anvil_loadState",
        json!(["0x1f8b00"]),
        -32602,
        "failed to decode",
    );
}
