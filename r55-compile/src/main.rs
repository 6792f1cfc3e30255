//! `cargo compile`.

#![forbid(unsafe_code)]

use std::io::{Write, stdout};
use std::process::ExitCode;

use clap::Parser;
use r55_compile::BuildArguments;

/// Builds Rust contracts for R55, along with the contracts that they deploy.
#[derive(Parser)]
#[command(version, bin_name = "cargo compile")]
struct Arguments {
    #[command(flatten)]
    build: BuildArguments,
}

fn main() -> ExitCode {
    match Arguments::parse().build.build() {
        Ok(build) => {
            // The artifacts are written, so a closed pipe is no failure.
            let _ = writeln!(stdout(), "{build}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
