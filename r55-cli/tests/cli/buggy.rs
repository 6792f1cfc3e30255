//! Running the contracts of `tests/buggy`, and the examples.

use std::path::{Path, PathBuf};
use std::process::Command;

use alloy_primitives::{U256, hex, keccak256};
use serde_json::{Value, json};

use crate::node::{FIRST_ACCOUNT, Node};
use crate::support::Run;

pub(crate) const SOURCE: &str = include_str!("../buggy/src/lib.rs");

/// `r55` at the root of the workspace. Each word of the `line` is an argument.
pub(crate) fn r55(line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_r55"));
    command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/.."));
    command.args(line.split_whitespace());
    command
}

/// Deploys `Buggy` with a total of 10, and goes on with these words.
pub(crate) fn buggy(line: &str) -> Command {
    r55(&format!("run -p buggy Buggy 10 {line}"))
}

/// Where the workspace's contracts are built to.
pub(crate) fn artifacts() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("r55")
}

/// Puts `Buggy` on a node, with a total of 10.
pub(crate) fn deploy_buggy(node: &Node) -> String {
    r55("build -p buggy").succeeds();
    let artifact = std::fs::read(artifacts().join("Buggy.json")).unwrap();
    let artifact: Value = serde_json::from_slice(&artifact).unwrap();
    let code = artifact["bytecode"]["object"].as_str().unwrap();
    node.deploy(&format!("{code}{:064x}", 10))
}

/// The parameters of a call or a transaction. Its gas is given, so that a node does not estimate it.
pub(crate) fn request(to: &str, signature: &str, numbers: &[u64]) -> Value {
    let mut data = keccak256(signature)[..4].to_vec();
    data.extend(
        numbers
            .iter()
            .flat_map(|it| U256::from(*it).to_be_bytes::<32>()),
    );
    json!([{ "from": FIRST_ACCOUNT, "to": to, "data": hex::encode_prefixed(data), "gas": "0x30000" }])
}

/// The standard output, whether or not the steps succeed.
#[track_caller]
pub(crate) fn text(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    let step_failed = errors.ends_with(" failed\n") && output.status.code() == Some(1);
    assert!(output.status.success() || step_failed, "{errors}");
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
pub(crate) fn last_step(command: &mut Command) -> Value {
    let mut report: Value = serde_json::from_str(&text(command.arg("--json"))).unwrap();
    report["steps"].as_array_mut().unwrap().pop().unwrap()
}

/// The number of the line that ends in this comment.
pub(crate) fn line(comment: &str) -> usize {
    let is_it = |line: &str| line.ends_with(&format!("// {comment}"));
    SOURCE.lines().position(is_it).unwrap() + 1
}
