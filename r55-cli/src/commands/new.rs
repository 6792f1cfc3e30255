//! `r55 new`

use std::path::PathBuf;

use crate::{project, terminal};

/// Create a project with a contract and its tests
#[derive(clap::Args)]
pub(crate) struct New {
    /// A directory that is new, or empty but for .git. The package is named after it
    #[arg(value_name = "DIR")]
    directory: PathBuf,
}

impl New {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let package = project::create(&self.directory)?;
        terminal::print(format_args!(
            "Created the package `{package}` in {:?}.\n\
             There, `cargo test` tests its contract, and `r55 build` writes the artifacts.",
            self.directory
        ))
    }
}
