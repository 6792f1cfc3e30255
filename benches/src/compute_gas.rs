//! The gas of computation: a Rust contract against the same in Solidity.

use crate::contract::{Contract, rust_code};
use crate::report::{Report, print_table};
use crate::{benches_dir, solidity, workloads};
use alloy_sol_types::{SolCall, SolValue, sol};
use anyhow::{Result, ensure};
use r55::{Engine, revm::context::result::ExecutionResult};

sol! {
    function xorshift(uint64 state, uint64 rounds) returns (uint64);
    function sieve(uint32 limit) returns (uint64);
    function verify(bytes32 hash, bytes32 r, bytes32 s, bytes32 x, bytes32 y) returns (bool);
}

const TRANSACTION_GAS: u64 = 21_000;

pub fn measure(report: &mut Report) -> Result<()> {
    let rust = Contract::deploy(
        &rust_code(benches_dir(), "compute-contract", "Compute")?,
        (),
    )?;
    let solidity = Contract::deploy(&solidity::compile("Compute")?, ())?;
    // Solidity's must fit in a transaction's gas.
    let gas = [
        (
            "xorshift, 50,000 rounds",
            gas(
                &rust,
                &solidity,
                xorshiftCall {
                    state: 55,
                    rounds: 50_000,
                },
            )?,
        ),
        (
            "sieve to 30,000",
            gas(&rust, &solidity, sieveCall { limit: 30_000 })?,
        ),
        ("a P-256 verification", p256_gas()?),
    ];
    let ratio = |[ours, theirs]: [u64; 2]| ours as f64 / theirs as f64;
    let rows = gas.map(|(name, gas)| {
        vec![
            name.into(),
            gas[0].to_string(),
            gas[1].to_string(),
            format!("{:.4}", ratio(gas)),
        ]
    });
    print_table(
        "Gas less the 21,000; the answers were the same",
        &["Work", "Rust", "Solidity", "Ratio"],
        rows.into(),
    );
    report.add(
        "compute_gas_vs_solidity",
        ratio(gas[0].1).max(ratio(gas[1].1)),
        None,
    );
    report.add("p256_gas_vs_solidity", ratio(gas[2].1), Some(0.8));
    Ok(())
}

fn gas(rust: &Contract, solidity: &Contract, call: impl SolCall) -> Result<[u64; 2]> {
    let ours = rust.on_r55(Engine::Interpreter, &call)?.0.result;
    let theirs = solidity.on_revm(&call)?.0.result;
    ensure!(
        theirs.is_success() && ours.output() == theirs.output(),
        "{ours:?} is not {theirs:?}"
    );
    Ok([ours, theirs].map(work_gas))
}

/// The `p256` workload against OpenZeppelin's library, on one signature.
fn p256_gas() -> Result<[u64; 2]> {
    let (rust, sample) = workloads::deploy("p256")?;
    let ours = rust.on_r55(Engine::Interpreter, &sample.call())?.0.result;
    sample.check(&ours)?;

    let solidity = Contract::deploy(&solidity::compile("P256Verifier")?, ())?;
    let call = verifyCall::abi_decode_raw(&sample.input)?;
    let theirs = solidity.on_revm(&call)?.0.result;
    let verified = theirs.output() == Some(&true.abi_encode().into());
    ensure!(verified, "Solidity did not verify: {theirs:?}");
    Ok([ours, theirs].map(work_gas))
}

fn work_gas(result: ExecutionResult) -> u64 {
    result.tx_gas_used() - TRANSACTION_GAS
}
