//! Nodes that are behind the record.

use serde_json::{Value, json};

use super::resuming::{kill_at, transactions};
use super::{RECORD, SENDER, Site, statuses};
use crate::node::Node;
use crate::relay::relay;
use crate::support::Run;

/// A site whose deployment was mined with nonce 1, which the record does not know.
fn interrupted(line: &str) -> Site {
    let site = Site::new();
    let transfer = json!([{ "from": SENDER, "to": SENDER }]);
    site.node.request("eth_sendTransaction", transfer);
    assert!(kill_at(&site, line, |it| it.sends(), 1, true));
    site
}

#[test]
fn a_node_that_lags_does_not_cause_a_second_payment() {
    let site = interrupted("A.json");
    let lagging = Node::start(&site.scratch);
    for line in ["A.json", "A.json --dry-run"] {
        site.deploy_at(&lagging.url, line)
            .fails_saying("has not reached its nonce 1");
    }
    assert_eq!(statuses(&transactions(&site)), ["signed"]);
    site.deploy("A.json").succeeds();
    assert_eq!(site.paid(), 2);
}

#[test]
fn a_restarted_chain_takes_an_interrupted_deployment_with_again() {
    for line in ["A.json", "A.json --salt 1"] {
        let mut site = interrupted(line);
        site.node = Node::start(&site.scratch);
        site.deploy(line).fails_saying("restarted, give --again");
        site.deploy(&format!("{line} --again")).succeeds();
        assert!(site.deploy(line).succeeds().contains("is already at"));
        assert_eq!(site.paid(), 1);
    }
}

#[test]
fn a_dropped_transaction_that_was_mined_after_all_is_found() {
    let site = interrupted("A.json");
    let record = site.scratch.read(RECORD);
    site.scratch
        .write(RECORD, record.replace("\"signed\"", "\"dropped\""));
    assert_eq!(statuses(&transactions(&site)), ["dropped"]);
    site.deploy("A.json").succeeds();
    assert_eq!(statuses(&transactions(&site)), ["succeeded"]);
    assert_eq!(site.paid(), 2);
}

#[test]
fn a_finished_deployment_is_not_repeated_for_a_node_that_lacks_its_block() {
    let site = Site::new();
    site.deploy("A.json").succeeds();
    let url = relay(&site.node, |request| match request.method {
        "eth_getBlockByNumber" if request.params[0] != "latest" => Some(Ok(Value::Null)),
        "eth_getTransactionByHash" => Some(Ok(Value::Null)),
        _ => request.forward(),
    });
    site.deploy_at(&url, "A.json")
        .fails_saying("block 1, which the node has not reached");
    assert_eq!(site.paid(), 1);
}
