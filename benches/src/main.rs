//! Measures R55 and its peers in one run. `docs/performance.md` explains the figures.

#![deny(unsafe_code)]

#[macro_use]
mod assembly;

mod caller_bill;
mod chart;
mod code_size;
mod components;
mod compute;
mod compute_gas;
mod contract;
mod endurance;
mod engines;
mod guest;
mod memory;
mod portable_guest;
mod random_code;
mod report;
mod resident;
mod signature;
mod solidity;
mod store;
mod threads;
mod timing;
mod tool;
mod transfer;
mod tuning;
mod workloads;
mod worst_case;

use anyhow::{Result, ensure};
use clap::{Parser, ValueEnum};
use report::Report;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Whether R55 has a compiler for this processor.
const HAS_COMPILER: bool = cfg!(any(target_arch = "x86_64", target_arch = "aarch64"));

/// Measures R55 beside its peers, and writes the figures to target/bench.json.
///
/// It fails if a figure misses its bar. The workloads part draws target/bench.svg.
#[derive(Parser)]
#[command(name = "cargo bench-r55")]
struct Arguments {
    /// Measure only these parts
    parts: Vec<Part>,
    /// Of the workloads and the worst-case programs, run only those with this in their name
    #[arg(long, value_name = "TEXT", requires = "parts")]
    program: Option<String>,
    /// Write each workload's deployed code and calldata here, as NAME.code and NAME.calldata
    #[arg(long, value_name = "DIR")]
    save: Option<PathBuf>,
    /// Make this one measurement of memory, in a process that has done nothing else
    #[arg(long, hide = true)]
    peak_of: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// Eight crates from crates.io as contracts, beside the host, PolkaVM and Wasmtime
    Workloads,
    /// Five kernels on each engine
    Compute,
    /// An ERC-20 transfer in Rust and in Solidity
    Transfer,
    /// The bytes of the token and of the AMM pair
    CodeSize,
    /// The gas and bytes of the standard components, beside OpenZeppelin's
    Components,
    /// An Ed25519 verification by the example contract
    Signature,
    /// The gas of two kernels and of P-256, in Rust and in Solidity
    ComputeGas,
    /// The gas of the workloads and of small calls, under each version of the rules
    Versions,
    /// What a callee can make a Solidity caller pay
    CallerBill,
    /// The programs that buy the most time for their gas
    WorstCase,
    /// The transactions that take the most of the host's memory
    Memory,
    /// A million mixed transactions, on two threads that share a cache
    Endurance,
    /// Warm contracts on one thread and on two, beside stock revm
    Threads,
}

fn benches_dir() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn repository() -> &'static Path {
    benches_dir()
        .parent()
        .expect("benches/ is inside the repository")
}

fn main() -> Result<ExitCode> {
    let Arguments {
        parts,
        program,
        save,
        peak_of,
    } = Arguments::parse();
    if let Some(measurement) = peak_of {
        return memory::print_peak(measurement).map(|()| ExitCode::SUCCESS);
    }
    let wanted = |part: &&Part| parts.is_empty() || parts.contains(part);
    let can_save = save.is_none() || wanted(&&Part::Workloads);
    ensure!(can_save, "--save needs the workloads part");
    let (mut report, filter) = (Report::default(), program.unwrap_or_default());
    for part in Part::value_variants().iter().filter(wanted) {
        match part {
            Part::Workloads => workloads::measure(&mut report, &filter, save.as_deref())?,
            Part::CodeSize => code_size::measure(&mut report)?,
            Part::Components => components::measure(&mut report)?,
            Part::Compute => compute::measure(&mut report)?,
            Part::Signature => signature::measure(&mut report)?,
            Part::ComputeGas => compute_gas::measure(&mut report)?,
            Part::Versions => workloads::versions::measure(&mut report)?,
            Part::CallerBill => caller_bill::measure(&mut report)?,
            Part::WorstCase => worst_case::measure(&mut report, &filter)?,
            Part::Memory => memory::measure(&mut report)?,
            Part::Endurance => endurance::measure(&mut report)?,
            Part::Threads => threads::measure(&mut report)?,
            Part::Transfer => transfer::measure(&mut report)?,
        }
    }
    report.print();
    let path = repository().join("target/bench.json");
    if parts.is_empty() {
        report.write(&path)?;
    } else {
        report.update(&path)?;
    }
    let missed = report.missed();
    if missed.is_empty() {
        return Ok(ExitCode::SUCCESS);
    }
    eprintln!("error: missed the bar: {}", missed.join(", "));
    Ok(ExitCode::FAILURE)
}
