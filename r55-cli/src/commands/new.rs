//! `r55 new`

use std::path::PathBuf;

use crate::project;

/// Creates a project with a contract and its tests.
#[derive(clap::Args)]
pub(crate) struct New {
    /// A directory that is empty or does not exist. The package is named after it.
    #[arg(value_name = "DIR")]
    directory: PathBuf,
}

impl New {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let package = project::create(&self.directory)?;
        println!("Created the package `{package}` in {:?}.", self.directory);
        println!("There, `cargo test` tests its contract, and `r55 build` writes the artifacts.");
        Ok(())
    }
}
