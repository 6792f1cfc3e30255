//! What `r55 node` says when a contract of the project fails.

use std::fs;

use serde_json::{Value, json};

use crate::buggy::{artifacts, deploy_buggy, line, r55, request};
use crate::node::Node;
use crate::support::{Run, Scratch};

fn refused(node: &Node, method: &str, params: Value) {
    node.client().call::<Value>(method, params).unwrap_err();
}

fn place(comment: &str) -> String {
    format!("at r55-cli/tests/buggy/src/lib.rs:{}\n", line(comment))
}

#[test]
fn panics_and_halts_are_explained_in_transactions_calls_and_estimates() {
    let node = Node::of(&mut r55("node"));
    let buggy = deploy_buggy(&node);

    // Neither a success, nor a method's own error, nor EVM code that halts is worth a word.
    node.request(
        "eth_sendTransaction",
        request(&buggy, "take(uint256,uint256)", &[0, 0]),
    );
    refused(
        &node,
        "eth_call",
        request(&buggy, "say(string,bool)", &[64, 1, 0]),
    );
    refused(&node, "eth_call", json!([{ "data": "0xfe" }]));
    let hash = node.request(
        "eth_sendTransaction",
        request(&buggy, "take(uint256,uint256)", &[3, 8]),
    );
    let said = node.output_until(&place("second minus"));
    let headline = format!("Transaction {} in block 3", hash.as_str().unwrap());
    assert!(said.trim_start().starts_with(&headline), "{said}");
    assert!(
        said.contains("7 left, 7 stored") && said.contains(".take(first: 3, second: 8) [R55"),
        "{said}"
    );

    refused(
        &node,
        "eth_estimateGas",
        request(&buggy, "share(uint64)", &[0]),
    );
    assert!(
        node.output_until(&place("divide"))
            .contains("Call or estimate")
    );
    refused(&node, "eth_call", request(&buggy, "stray()", &[]));
    let said = node.output_until(&place("stray"));
    // An estimate is one entry, however many runs it takes.
    assert_eq!(said.matches("Call or estimate").count(), 1, "{said}");
    assert!(said.contains("Buggy.stray halted"), "{said}");
    assert!(!said.contains("Calldata::dispatch"), "{said}");
}

#[test]
fn artifacts_are_read_again_when_they_change() {
    let scratch = Scratch::new();
    scratch.write("out/notes.json", "{");
    let node = Node::of(&mut scratch.r55(&["node", "--artifacts", "out"]));
    let buggy = deploy_buggy(&node);
    let copy = |from: &str, to: &str| fs::copy(artifacts().join(from), scratch.path(to)).unwrap();

    copy("Buggy.json", "out/First.json");
    refused(&node, "eth_call", request(&buggy, "share(uint64)", &[0]));
    node.output_until("keep the contract's ELF file beside its artifact");

    fs::rename(
        scratch.path("out/First.json"),
        scratch.path("out/Second.json"),
    )
    .unwrap();
    copy("Buggy.elf", "out/Second.elf");
    refused(&node, "eth_call", request(&buggy, "share(uint64)", &[0]));
    assert!(
        node.output_until("buggy::divide")
            .contains("Second.share reverted")
    );
}

#[test]
fn a_project_or_a_directory_that_is_named_must_be_there() {
    let scratch = Scratch::new();
    let node = |option| scratch.r55(&["node", "--port=0", option, "missing"]);
    node("--artifacts").fails_saying("it is no directory");
    node("--manifest-path").fails_saying("cannot read the project");
}
