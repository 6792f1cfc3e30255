//! Measures R55 and its peers in one run. `docs/performance.md` explains the figures.

#![forbid(unsafe_code)]

#[macro_use]
mod assembly;

mod chart;
mod compute;
mod compute_gas;
mod contract;
mod endurance;
mod engines;
mod guest;
mod memory;
mod report;
mod resident;
mod signature;
mod solidity;
mod timing;
mod tool;
mod transfer;
mod worst_case;

use anyhow::Result;
use clap::{Parser, ValueEnum};
use report::Report;
use std::path::Path;

/// Measures R55 beside its peers. A run of all parts writes target/bench.json.
///
/// The compute part draws target/bench.svg.
#[derive(Parser)]
#[command(name = "cargo bench-r55")]
struct Arguments {
    /// Measure only these parts
    parts: Vec<Part>,
    /// Of the worst-case programs, run only those with this in their name
    #[arg(long, value_name = "TEXT", requires = "parts")]
    program: Option<String>,
    /// Make this one measurement of memory, in a process that has done nothing else
    #[arg(long, hide = true)]
    peak_of: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// Five kernels on each RISC-V engine
    Compute,
    /// An ERC-20 transfer in Rust and in Solidity
    Transfer,
    /// An Ed25519 verification
    Signature,
    /// The gas of two kernels in Rust and in Solidity
    ComputeGas,
    /// The programs that buy the most time for their gas
    WorstCase,
    /// The transactions that take the most of the host's memory
    Memory,
    /// A million mixed transactions, on two threads that share a cache
    Endurance,
}

fn benches_dir() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn repository() -> &'static Path {
    benches_dir()
        .parent()
        .expect("benches/ is inside the repository")
}

fn main() -> Result<()> {
    let Arguments {
        parts,
        program,
        peak_of,
    } = Arguments::parse();
    if let Some(measurement) = peak_of {
        return memory::print_peak(measurement);
    }
    let wanted = |part: &&Part| parts.is_empty() || parts.contains(part);
    let mut report = Report::default();
    for part in Part::value_variants().iter().filter(wanted) {
        match part {
            Part::Compute => compute::measure(&mut report)?,
            Part::Signature => signature::measure(&mut report)?,
            Part::ComputeGas => compute_gas::measure(&mut report)?,
            Part::WorstCase => {
                worst_case::measure(&mut report, program.as_deref().unwrap_or_default())?
            }
            Part::Memory => memory::measure(&mut report)?,
            Part::Endurance => endurance::measure(&mut report)?,
            Part::Transfer => transfer::measure(&mut report)?,
        }
    }
    report.print();
    if parts.is_empty() {
        report.write(&repository().join("target/bench.json"))?;
    }
    Ok(())
}
