//! Crates from crates.io as contracts, beside the same source on the host, PolkaVM and Wasmtime.

mod contracts;
mod generated;
mod measurement;
mod sample;
mod tables;
mod vectors;
pub mod versions;

use crate::{chart, contract::Contract, report::Report, repository};
use alloy_sol_types::SolCall;
use anyhow::{Context, Result, ensure};
use measurement::Measurement;
use r55_compile::unstable::Tools;
use sample::Sample;
use std::{fs, path::Path};
use tables::mean;

#[derive(Clone, Copy)]
struct Workload {
    /// Its feature in the `workloads` crate, and its folder in `workload-contracts`.
    name: &'static str,
    contract: &'static str,
    sample: fn() -> Sample,
}

const fn workload(name: &'static str, contract: &'static str, sample: fn() -> Sample) -> Workload {
    Workload {
        name,
        contract,
        sample,
    }
}

const WORKLOADS: [Workload; 8] = [
    workload("p256", "P256", vectors::p256),
    workload("ed25519", "Ed25519", vectors::ed25519),
    workload("bn254", "Bn254", vectors::bn254),
    workload("poseidon", "Poseidon", vectors::poseidon),
    workload("keccak", "Keccak", generated::keccak),
    workload("json", "Json", generated::json),
    workload("order-book", "OrderBook", generated::order_book),
    workload("decimal", "Decimal", vectors::decimal),
];

/// Runs the workloads whose names contain `filter`, and copies their code and calldata to `save`.
pub fn measure(report: &mut Report, filter: &str, save: Option<&Path>) -> Result<()> {
    let chosen: Vec<_> = WORKLOADS
        .iter()
        .filter(|it| it.name.contains(filter))
        .collect();
    ensure!(!chosen.is_empty(), "no workload has {filter:?} in its name");
    let contracts = contracts::with_default_options()?;
    let mut all = Vec::new();
    for workload in chosen {
        let (name, sample) = (workload.name, (workload.sample)());
        if let Some(directory) = save {
            save_files(directory, name, &contracts[name].contract, &sample)
                .with_context(|| format!("cannot write to {}", directory.display()))?;
        }
        eprintln!("   Measuring {name}");
        all.push(Measurement::take(workload, &sample, &contracts[name]).context(name)?);
    }

    let (ours, theirs) = (Tools::find_or_fetch()?, Tools::with_library_source()?);
    println!("\nContracts and the host: {}", ours.version());
    println!("PolkaVM and Wasmtime: {}", theirs.version());
    tables::print_times(&all);
    tables::print_costs(&all);
    for Measurement { name, default, .. } in &all {
        let key = |figure| format!("workload_{}_{figure}", name.replace('-', "_"));
        report.add(key("time_vs_host"), default.time_vs_host, None);
        report.add(key("gas"), default.gas, None);
        report.add(key("code_bytes"), default.code_bytes, None);
    }
    // The bars and the chart are of all the workloads.
    if all.len() == WORKLOADS.len() {
        add_means(report, &all);
        draw_chart(&all)?;
    }
    Ok(())
}

/// The contract of the workload with this name, with default options, and its sample.
pub fn deploy(name: &str) -> Result<(Contract, Sample)> {
    let workload = WORKLOADS.iter().find(|workload| workload.name == name);
    let found = contracts::with_default_options()?
        .remove(name)
        .zip(workload);
    let (deployed, workload) = found.with_context(|| format!("no workload is named {name}"))?;
    Ok((deployed.contract, (workload.sample)()))
}

fn save_files(directory: &Path, name: &str, contract: &Contract, sample: &Sample) -> Result<()> {
    fs::create_dir_all(directory)?;
    fs::write(directory.join(format!("{name}.code")), contract.code())?;
    let calldata = sample.call().abi_encode();
    Ok(fs::write(
        directory.join(format!("{name}.calldata")),
        calldata,
    )?)
}

fn add_means(report: &mut Report, all: &[Measurement]) {
    let ours = mean(all, |it| it.default.time_vs_host);
    let multiples = all.iter().map(|it| it.default.time_vs_host);
    let worst = multiples.fold(0.0, f64::max);
    let [polkavm, wasmtime] = [mean(all, |it| it.polkavm), mean(all, |it| it.wasmtime)];
    let interpreter = mean(all, |it| it.interpreter);
    report.add("workload_time_vs_host", ours, Some(1.8));
    report.add("worst_workload_time_vs_host", worst, Some(3.0));
    report.add("workload_time_vs_polkavm", ours / polkavm, Some(0.85));
    report.add("workload_time_vs_wasmtime", ours / wasmtime, Some(1.0));
    report.add("interpreter_workload_time_vs_host", interpreter, None);
}

fn draw_chart(all: &[Measurement]) -> Result<()> {
    let bars = |it: &Measurement| [it.default.time_vs_host, it.polkavm, it.wasmtime];
    let means = std::array::from_fn(|engine| mean(all, |it| bars(it)[engine]));
    let mut groups: Vec<_> = all.iter().map(|it| (it.name, bars(it))).collect();
    groups.push(("Geometric mean", means));
    let svg = chart::draw(["R55", "PolkaVM", "Wasmtime"], &groups)?;
    let target = repository().join("target");
    fs::create_dir_all(&target)?;
    Ok(fs::write(target.join("bench.svg"), svg)?)
}
