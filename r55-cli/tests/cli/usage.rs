//! The command line itself: completions, and usage errors.

use alloy_primitives::U256;

use crate::support::{Run, Scratch};

#[test]
fn completions_know_the_commands_and_their_flags() {
    let scratch = Scratch::new();
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = scratch.r55(&["completions", shell]).succeeds();
        assert!(script.contains("check-upgrade") && script.contains("vendor"));
    }
    let mut unknown = scratch.r55(&["completions", "csh"]);
    unknown.fails_saying("possible values: bash");
}

#[test]
fn a_usage_error_does_not_repeat_a_key() {
    let key = "0xac0974bec39a17e36ba4a6b4d238ff944bacb478cbed5efcae784d7bf4f2ff80";
    let decimal = key.parse::<U256>().unwrap().to_string();
    let scratch = Scratch::new();
    for key in [key, &key[2..].to_uppercase(), &decimal] {
        for line in [
            format!("deploy A --timeout {key}"),
            format!("deploy A --dry-run={key}"),
            format!("node --port {key}"),
            format!("build {key}"),
            key.to_owned(),
        ] {
            let arguments = Vec::from_iter(line.split(' '));
            let said = scratch.r55(&arguments).fails_saying("error: ");
            assert!(!said.contains(&key[2..20]), "{said}");
        }
    }
    let mut ordinary = scratch.r55(&["node", "--port", "99999"]);
    ordinary.fails_saying("'99999'");
}
