//! `r55 deploy`, against `r55 node`.

mod chains;
mod contracts;
mod keys;
mod lagging;
mod outbidding;
mod records;
mod resuming;
mod slow_blocks;

use std::process::Command;

use alloy_primitives::{U64, U256};
use serde_json::{Value, json};

use crate::node::Node;
use crate::support::{Scratch, artifact};

/// The node's second account.
const SENDER: &str = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8";
const KEY: &str = "0x59c6995e998f97a5a0044966f0945389dc9e86dae88c7a8412f4603b6b78690d";
const FACTORY: &str = "0x4e59b44847b379578588920cA78FbF26c0B4956C";
const RECORD: &str = "deployments/55/A.json";

/// A node, and a directory with the small artifact `A.json`.
struct Site {
    scratch: Scratch,
    node: Node,
}

impl Site {
    fn new() -> Self {
        let scratch = Scratch::new();
        scratch.write("A.json", artifact().to_string());
        let node = Node::start(&scratch);
        Self { scratch, node }
    }

    fn deploy(&self, line: &str) -> Command {
        self.deploy_at(&self.node.url, line)
    }

    fn deploy_at(&self, url: &str, line: &str) -> Command {
        let mut command = self.scratch.r55(&["deploy", "--rpc-url", url]);
        command.args(line.split_whitespace());
        command
            .env("R55_PRIVATE_KEY", KEY)
            .env_remove("R55_KEYSTORE_PASSWORD");
        command
    }

    /// How many transactions the sender has paid for.
    fn paid(&self) -> u64 {
        let nonce = (self.node).request("eth_getTransactionCount", json!([SENDER, "latest"]));
        serde_json::from_value::<U64>(nonce).unwrap().to()
    }

    fn balance(&self, account: &str) -> U256 {
        let balance = self
            .node
            .request("eth_getBalance", json!([account, "latest"]));
        serde_json::from_value(balance).unwrap()
    }

    fn deployments(&self) -> Vec<Value> {
        let record = self.scratch.json(RECORD);
        record["deployments"].as_array().unwrap().clone()
    }
}

/// The `status` of each item.
fn statuses(items: &Value) -> Vec<&str> {
    let items = items.as_array().unwrap().iter();
    items.map(|it| it["status"].as_str().unwrap()).collect()
}
