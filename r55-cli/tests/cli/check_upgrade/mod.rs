//! `r55 check-upgrade`.

mod compilers;
mod rules;

use std::process::Command;

use serde_json::Value;

use crate::support::Scratch;

/// A directory with `old.json` and `new.json`.
struct Upgrade(Scratch);

impl Upgrade {
    fn new(old: &Value, new: &Value) -> Self {
        let scratch = Scratch::new();
        scratch.write("old.json", old.to_string());
        scratch.write("new.json", new.to_string());
        Self(scratch)
    }

    fn check(&self, options: &str) -> Command {
        let mut command = self.0.r55(&["check-upgrade", "old.json", "new.json"]);
        command.args(options.split_whitespace());
        command
    }

    /// What `--json` prints, which must agree with the exit status.
    #[track_caller]
    fn report(&self, options: &str) -> Value {
        let output = self.check(options).arg("--json").output().unwrap();
        let report: Value = serde_json::from_slice(&output.stdout).unwrap();
        let status = if report["success"] == true { 0 } else { 1 };
        assert_eq!(output.status.code(), Some(status), "{report}");
        report
    }

    /// Each problem's kind and variable.
    #[track_caller]
    fn problems(&self, options: &str) -> Vec<String> {
        let report = self.report(options);
        let problems = report["problems"].as_array().unwrap();
        assert_eq!(report["success"], problems.is_empty(), "{report}");
        let text = |it: &Value| format!("{} {}", it["kind"], it["variable"]).replace('"', "");
        problems.iter().map(text).collect()
    }
}

const NONE: [&str; 0] = [];
