//! Compiles the Solidity peers, with the compiler and library from npm.

use crate::{benches_dir, tool};
use anyhow::{Context, Result};
use r55::revm::primitives::hex;
use std::{fs, process::Command};

/// The creation code of the contract in `solidity/<name>.sol`, optimised for 200 runs.
pub fn compile(name: &str) -> Result<Vec<u8>> {
    let directory = benches_dir().join("solidity");
    let solc = directory.join("node_modules/.bin/solcjs");
    if !solc.exists() {
        tool::output(
            Command::new("npm")
                .args(["ci", "--ignore-scripts"])
                .current_dir(&directory),
        )?;
    }
    let output = tempfile::tempdir()?;
    let mut solc = Command::new(solc);
    solc.current_dir(&directory)
        .args(["--bin", "--optimize", "--optimize-runs=200"]);
    solc.args([
        "--base-path=.",
        "--include-path=node_modules",
        "--output-dir",
    ])
    .arg(output.path());
    tool::output(solc.arg(format!("{name}.sol")))?;
    let code = fs::read(output.path().join(format!("{name}_sol_{name}.bin")));
    Ok(hex::decode(code.with_context(|| {
        format!("solc wrote no code for {name}")
    })?)?)
}
