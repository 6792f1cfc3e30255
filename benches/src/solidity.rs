//! Compiles the Solidity peers, with the compiler and library from npm.

use crate::{benches_dir, repository, tool};
use anyhow::{Context, Result};
use r55::revm::primitives::hex;
use serde_json::{Value, json};
use std::{fs, path::Path, process::Command};

const MANY_RUNS: u32 = 1_000_000;

/// The creation code of the contract in `solidity/<name>.sol`, optimised for the least gas in calls.
pub fn compile(name: &str) -> Result<Vec<u8>> {
    compile_for_runs(name, MANY_RUNS)
}

/// The same, optimised for the fewest bytes.
pub fn compile_small(name: &str) -> Result<Vec<u8>> {
    compile_for_runs(name, 1)
}

/// As [`compile`], for a twin in `tests/solidity/src/library/<source>.sol`.
pub fn compile_twin(source: &str, name: &str) -> Result<Vec<u8>> {
    let file = format!("src/library/{source}.sol");
    compile_in(&repository().join("tests/solidity"), &file, name, MANY_RUNS)
}

fn compile_for_runs(name: &str, runs: u32) -> Result<Vec<u8>> {
    let file = format!("{name}.sol");
    compile_in(&benches_dir().join("solidity"), &file, name, runs)
}

/// `directory` is an npm package, with solc and what `file` imports.
fn compile_in(directory: &Path, file: &str, name: &str, runs: u32) -> Result<Vec<u8>> {
    let solc = directory.join("node_modules/.bin/solcjs");
    if !solc.exists() {
        tool::output(
            Command::new("npm")
                .args(["ci", "--ignore-scripts"])
                .current_dir(directory),
        )?;
    }
    let source = fs::read_to_string(directory.join(file));
    let source = source.with_context(|| format!("cannot read {file}"))?;
    let request = json!({
        "language": "Solidity",
        "sources": { file: { "content": source } },
        "settings": {
            "evmVersion": "osaka",
            "optimizer": { "enabled": true, "runs": runs },
            "outputSelection": { file: { name: ["evm.bytecode.object"] } },
            "viaIR": true,
        },
    });
    let input = tempfile::NamedTempFile::new()?;
    fs::write(&input, request.to_string())?;
    let mut solc = Command::new(solc);
    solc.current_dir(directory).stdin(input.reopen()?);
    solc.args([
        "--standard-json",
        "--base-path=.",
        "--include-path=node_modules",
    ]);
    let output = String::from_utf8(tool::output(&mut solc)?)?;
    // A note about SMT solvers may come before the reply.
    let reply: Value = serde_json::from_str(output.lines().last().unwrap_or_default())?;
    let code = reply["contracts"][file][name]["evm"]["bytecode"]["object"].as_str();
    let code = code.with_context(|| format!("solc failed on {file}: {:#}", reply["errors"]))?;
    Ok(hex::decode(code)?)
}
