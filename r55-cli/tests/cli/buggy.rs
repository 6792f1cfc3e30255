//! Running the contracts of `tests/buggy`, and the examples.

use std::process::Command;

use serde_json::Value;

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
