//! The command line that `cargo compile` and `r55` share.

use std::io::stderr;
use std::path::PathBuf;

use anstream::{AutoStream, ColorChoice};

use crate::{Build, BuildOptions, Error};

/// The options of a build.
#[derive(clap::Args)]
pub struct BuildArguments {
    /// Build only this workspace member (may be repeated)
    #[arg(short, long, value_name = "NAME")]
    package: Vec<String>,
    /// The Cargo.toml to build [default: the nearest one]
    #[arg(long, value_name = "PATH")]
    manifest_path: Option<PathBuf>,
    /// Features to turn on, separated by commas or spaces (may be repeated)
    #[arg(short = 'F', long, value_name = "FEATURES")]
    features: Vec<String>,
    /// Turn on every feature of the selected packages
    #[arg(long)]
    all_features: bool,
    /// Leave the `default` feature of the selected packages off
    #[arg(long)]
    no_default_features: bool,
    /// Fail if Cargo.lock is missing or would change
    #[arg(long)]
    locked: bool,
    /// Both --locked and --offline
    #[arg(long)]
    frozen: bool,
    /// Download nothing, neither crates nor a compiler
    #[arg(long)]
    offline: bool,
}

impl BuildArguments {
    /// Builds, and warns of what the author should know but a test need not repeat.
    ///
    /// # Errors
    ///
    /// As [`build`](crate::build).
    pub fn build(self) -> Result<Build, Error> {
        let build = crate::build(&self.into())?;
        if let Some(advice) = build.advice() {
            eprintln!("warning: {advice}");
        }
        Ok(build)
    }
}

impl From<BuildArguments> for BuildOptions {
    fn from(arguments: BuildArguments) -> Self {
        Self {
            manifest_path: arguments.manifest_path.unwrap_or_else(nearest_manifest),
            packages: arguments.package,
            features: arguments.features,
            all_features: arguments.all_features,
            no_default_features: arguments.no_default_features,
            locked: arguments.locked || arguments.frozen,
            offline: arguments.offline || arguments.frozen,
            color: AutoStream::choice(&stderr()) != ColorChoice::Never,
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
