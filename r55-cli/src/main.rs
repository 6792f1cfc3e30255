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
mod redaction;
mod rpc;
mod run;
mod secrets;
mod statetest;
mod terminal;
mod upgrade;
mod workspace;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser};

use workspace::Workspace;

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
    let matches = Arguments::command().try_get_matches();
    let matches = matches.unwrap_or_else(|error| exit_with_usage(&error));
    let arguments = Arguments::from_arg_matches(&matches);
    let Arguments { command } = arguments.unwrap_or_else(|error| exit_with_usage(&error));
    if command.builds()
        && let Some(warning) = manifest(&matches).and_then(|path| project::mismatch(&path))
    {
        terminal::note(format_args!("warning: {warning}"));
    }
    match command.run(secrets) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::report(&error);
            ExitCode::FAILURE
        }
    }
}

/// Clap quotes the argument that it refuses, which may be a key that was given by mistake.
fn exit_with_usage(error: &clap::Error) -> ! {
    let message = error.to_string();
    let redacted = redaction::redact_keys(&message);
    if !error.use_stderr() || redacted == message {
        error.exit();
    }
    terminal::note(redacted.trim_end());
    std::process::exit(error.exit_code())
}

fn manifest(matches: &ArgMatches) -> Option<PathBuf> {
    let (_, options) = matches.subcommand()?;
    let given = options.try_get_one::<PathBuf>("manifest_path").ok()?;
    given.cloned().or_else(Workspace::nearest_manifest)
}
