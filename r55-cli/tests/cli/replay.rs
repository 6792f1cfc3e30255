//! `r55 run --tx`.

use std::process::Command;

use serde_json::{Value, json};

use crate::buggy::{artifacts, buggy, deploy_buggy, last_step, line, r55, request, text};
use crate::node::Node;
use crate::relay::relay;
use crate::support::{Run, Scratch};

const TAKE: &str = "take(uint256,uint256)";

fn send(node: &Node, request: Value) -> String {
    let hash = node.request("eth_sendTransaction", request);
    hash.as_str().unwrap().to_owned()
}

fn replay(url: &str, hash: &str) -> Command {
    r55(&format!("run -p buggy --rpc-url {url} --tx {hash}"))
}

#[test]
fn a_transaction_is_shown_as_the_same_step_is_after_the_earlier_ones_of_its_block() {
    let scratch = Scratch::new();
    let node = Node::start(&scratch);
    let address = deploy_buggy(&node);
    node.request("evm_setAutomine", json!([false]));
    let [first, second] = [[1, 2], [3, 5]].map(|it| send(&node, request(&address, TAKE, &it)));
    node.request("evm_mine", json!([]));

    let shown = |command: &mut Command| {
        let mut step = last_step(command.arg("--profile").arg(scratch.path("gas.svg")));
        step["step"].take();
        step
    };
    assert_eq!(
        shown(&mut replay(&node.url, &first)),
        shown(&mut buggy("--call take 1 2 --trace"))
    );
    assert_eq!(
        shown(&mut replay(&node.url, &second)),
        shown(&mut buggy("--call take 1 2 --call take 3 5 --trace"))
    );

    let said = replay(&node.url, &second).fails_saying("the transaction failed");
    assert!(!said.contains("warning"), "{said}");
    let said = text(&mut replay(&node.url, &second));
    for expected in [
        "4 left, 4 stored",
        "└─ reverted with panic",
        &format!("src/lib.rs:{}", line("second minus")),
    ] {
        assert!(said.contains(expected), "{expected:?} is not in:\n{said}");
    }
}

#[test]
fn a_creation_is_replayed_with_artifacts_or_with_no_project() {
    let scratch = Scratch::new();
    let node = Node::start(&scratch);
    let address = deploy_buggy(&node);
    let block = node.request("eth_getBlockByNumber", json!(["latest", false]));
    let hash = block["transactions"][0].as_str().unwrap();
    let mut run = scratch.r55(&["run", "--rpc-url", &node.url, "--tx", hash]);
    assert!(
        run.succeeds()
            .to_lowercase()
            .contains(&format!("deployed at {address}"))
    );
    let said = run.arg("--artifacts").arg(artifacts()).succeeds();
    assert!(
        said.contains("starting at 10") && said.contains(".constructor(total: 10)"),
        "{said}"
    );
}

#[test]
fn a_result_that_differs_from_the_receipt_gets_a_warning() {
    let node = Node::start(&Scratch::new());
    let hash = send(&node, request(&deploy_buggy(&node), TAKE, &[1, 2]));
    let url = relay(&node, |request| {
        let mut answer = request.forward();
        if let ("eth_getTransactionReceipt", Some(Ok(receipt))) = (request.method, &mut answer) {
            (receipt["status"], receipt["gasUsed"]) = (json!("0x0"), json!("0x10"));
        }
        answer
    });
    let output = replay(&url, &hash).arg("--json").output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(
        said.contains("failed on the chain, and succeeded here; it used 16 gas"),
        "{said}"
    );
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(report["differences"].as_array().unwrap().len(), 2);
}

#[test]
fn a_wrong_hash_or_a_mixture_with_steps_is_named() {
    let node = Node::start(&Scratch::new());
    let unknown = "ab".repeat(32);
    replay(&node.url, &unknown).fails_saying("has no mined transaction 0xabab");
    replay(&node.url, "0x12").fails_saying("64 hex digits");
    for line in [
        &format!("Buggy --tx {unknown}"),
        &format!("--tx {unknown} --value 1"),
        &format!("Buggy --rpc-url {}", node.url),
    ] {
        r55(&format!("run {line}")).fails_saying("cannot be used with");
    }
    r55("run").fails_saying("<CONTRACT>");
}
