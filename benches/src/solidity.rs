//! Compiles the Solidity peers, with the compiler and library from npm.

use crate::{benches_dir, tool};
use anyhow::{Context, Result};
use r55::revm::primitives::hex;
use serde_json::{Value, json};
use std::{fs, process::Command};

/// The creation code of the contract in `solidity/<name>.sol`, optimised for the least gas in calls.
pub fn compile(name: &str) -> Result<Vec<u8>> {
    compile_for_runs(name, 1_000_000)
}

/// The same, optimised for the fewest bytes.
pub fn compile_small(name: &str) -> Result<Vec<u8>> {
    compile_for_runs(name, 1)
}

fn compile_for_runs(name: &str, runs: u32) -> Result<Vec<u8>> {
    let directory = benches_dir().join("solidity");
    let solc = directory.join("node_modules/.bin/solcjs");
    if !solc.exists() {
        tool::output(
            Command::new("npm")
                .args(["ci", "--ignore-scripts"])
                .current_dir(&directory),
        )?;
    }
    let file = format!("{name}.sol");
    let request = json!({
        "language": "Solidity",
        "sources": { &file: { "content": fs::read_to_string(directory.join(&file))? } },
        "settings": {
            "evmVersion": "osaka",
            "optimizer": { "enabled": true, "runs": runs },
            "outputSelection": { &file: { name: ["evm.bytecode.object"] } },
            "viaIR": true,
        },
    });
    let input = tempfile::NamedTempFile::new()?;
    fs::write(&input, request.to_string())?;
    let mut solc = Command::new(solc);
    solc.current_dir(&directory).stdin(input.reopen()?);
    solc.args([
        "--standard-json",
        "--base-path=.",
        "--include-path=node_modules",
    ]);
    let output = String::from_utf8(tool::output(&mut solc)?)?;
    // A note about SMT solvers may come before the reply.
    let reply: Value = serde_json::from_str(output.lines().last().unwrap_or_default())?;
    let code = reply["contracts"][&file][name]["evm"]["bytecode"]["object"].as_str();
    let code = code.with_context(|| format!("solc failed on {file}: {:#}", reply["errors"]))?;
    Ok(hex::decode(code)?)
}
