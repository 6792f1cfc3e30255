//! The `r55` command.

#![forbid(unsafe_code)]

mod commands;
mod gdb;
mod input;
mod project;
mod rpc;
mod run;
mod statetest;
mod terminal;
mod upgrade;

use clap::Parser;
use std::process::ExitCode;

/// Builds, runs, inspects and verifies RISC-V contracts, and runs a chain to try them on.
#[derive(Parser)]
#[command(name = "r55", version)]
struct Arguments {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    match Arguments::parse().command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::report(&error);
            ExitCode::FAILURE
        }
    }
}
