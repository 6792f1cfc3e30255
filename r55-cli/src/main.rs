//! The `r55` command.

#![deny(unsafe_code)]

mod artifacts;
mod commands;
mod deploy;
mod failure_log;
mod gdb;
mod input;
mod matching;
mod project;
mod rpc;
mod run;
mod secrets;
mod statetest;
mod terminal;
mod upgrade;
mod workspace;

use clap::Parser;
use std::process::ExitCode;

/// Builds, runs, deploys, inspects and verifies RISC-V contracts, and runs a chain to try them on.
#[derive(Parser)]
#[command(name = "r55", version)]
struct Arguments {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    #[allow(unsafe_code)]
    // SAFETY: no other thread has started.
    let secrets = unsafe { secrets::Secrets::take_from_environment() };
    match Arguments::parse().command.run(secrets) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::report(&error);
            ExitCode::FAILURE
        }
    }
}
