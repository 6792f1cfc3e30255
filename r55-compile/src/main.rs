//! `cargo compile`.

#![forbid(unsafe_code)]

use std::io::{Write, stdout};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use r55_compile::{BuildOptions, build};

/// Builds Rust contracts for R55, along with the contracts that they deploy.
#[derive(Parser)]
#[command(version, bin_name = "cargo compile")]
struct Arguments {
    /// Build only this workspace member (may be repeated)
    #[arg(short, long, value_name = "NAME")]
    package: Vec<String>,
    /// The Cargo.toml to build [default: the nearest one]
    #[arg(long, value_name = "PATH")]
    manifest_path: Option<PathBuf>,
    /// Download nothing, neither crates nor a compiler
    #[arg(long)]
    offline: bool,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut options = BuildOptions::new(arguments.manifest_path.unwrap_or_else(nearest_manifest));
    options.packages = arguments.package;
    options.offline = arguments.offline;
    match build(&options) {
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

fn nearest_manifest() -> PathBuf {
    let here = std::env::current_dir().unwrap_or_default();
    let mut manifests = here
        .ancestors()
        .map(|directory| directory.join("Cargo.toml"));
    manifests
        .find(|manifest| manifest.is_file())
        .unwrap_or_else(|| "Cargo.toml".into())
}
