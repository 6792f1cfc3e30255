//! The gas of the same instructions under version 1 of the rules, and under the latest.

use super::{WORKLOADS, contracts};
use crate::contract::{Contract, rust_code};
use crate::report::{Report, print_table};
use crate::timing::geometric_mean;
use crate::{repository, transfer};
use alloy_sol_types::SolCall;
use anyhow::{Context, Result, ensure};
use r55::revm::context_interface::cfg::gas::calculate_initial_tx_gas;
use r55::revm::primitives::hardfork::SpecId;
use r55::{Engine, Version};

/// The mean is over the workloads that take more than this under version 1.
const LARGE_GAS: u64 = 100_000;

/// Under version 1, and under the latest.
struct Gas {
    name: &'static str,
    transaction: [u64; 2],
    /// Without the 21,000, the calldata and its floor, which no version changes.
    execution: [u64; 2],
}

pub fn measure(report: &mut Report) -> Result<()> {
    let mut contracts = contracts::with_default_options()?;
    let workloads = WORKLOADS.map(|it| {
        let deployed = contracts
            .remove(it.name)
            .context("a workload has no contract")?;
        gas(it.name, deployed.contract, (it.sample)().call())
    });
    let mut all = workloads.into_iter().collect::<Result<Vec<_>>>()?;
    let token = transfer::token(&rust_code(repository(), "erc20", "ERC20")?)?;
    all.push(gas("a transfer", token, transfer::TRANSFER)?);

    let ratio = |[old, new]: [u64; 2]| new as f64 / old as f64;
    let cells = |gas: [u64; 2]| {
        [
            gas[0].to_string(),
            gas[1].to_string(),
            format!("{:.3}", ratio(gas)),
        ]
    };
    let row = |it: &Gas| {
        [
            &[it.name.into()][..],
            &cells(it.transaction),
            &cells(it.execution),
        ]
        .concat()
    };
    print_table(
        "Gas under each version; the answers were the same",
        &[
            "Work",
            "Transaction, 1",
            "2",
            "Ratio",
            "Execution, 1",
            "2",
            "Ratio",
        ],
        all.iter().map(row).collect(),
    );

    let (large, small): (Vec<_>, Vec<_>) = all.iter().partition(|it| it.transaction[0] > LARGE_GAS);
    let mean = |gas: fn(&Gas) -> [u64; 2]| {
        geometric_mean(&Vec::from_iter(large.iter().map(|it| ratio(gas(it)))))
    };
    report.add(
        "workload_gas_vs_version_1",
        mean(|it| it.transaction),
        Some(0.4),
    );
    report.add(
        "workload_execution_gas_vs_version_1",
        mean(|it| it.execution),
        None,
    );
    let dearest = small
        .iter()
        .map(|it| ratio(it.transaction))
        .fold(0.0, f64::max);
    report.add("small_call_gas_vs_version_1", dearest, Some(1.0));
    Ok(())
}

fn gas(name: &'static str, mut contract: Contract, call: impl SolCall) -> Result<Gas> {
    let mut run = |version| {
        contract.set_version(version)?;
        anyhow::Ok(contract.on_r55(Engine::Interpreter, &call)?.0.result)
    };
    let results = [run(Version::V1)?, run(Version::LATEST)?];
    let is_same = results[0].is_success() && results[0].output() == results[1].output();
    ensure!(is_same, "{name} differs between the versions: {results:?}");
    let initial = calculate_initial_tx_gas(SpecId::OSAKA, &call.abi_encode(), false, 0, 0, 0, None);
    Ok(Gas {
        name,
        transaction: results.each_ref().map(|it| it.tx_gas_used()),
        execution: results.map(|it| it.gas().total_gas_spent() - initial.initial_total_gas()),
    })
}
