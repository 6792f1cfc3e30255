//! `r55 new`

use std::path::PathBuf;

use crate::project::{self, Created, SourceArguments};
use crate::terminal;

/// Create a project with a contract and its tests
///
/// The project depends on the SDK by the git URL and the commit that this r55 came from. If there
/// is none, or cargo cannot fetch it, the project gets a copy of the SDK, as with --vendor.
#[derive(clap::Args)]
pub(crate) struct New {
    /// A directory that is new, or empty but for .git. The package is named after it
    #[arg(value_name = "DIR")]
    directory: PathBuf,
    #[command(flatten)]
    source: SourceArguments,
}

impl New {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let Created { package, sdk } = project::create(&self.directory, &self.source)?;
        terminal::print(format_args!(
            "Created the package `{package}` in {:?}. Its SDK is {sdk}.\n\
             There, `cargo test` tests its contract, and `r55 build` writes the artifacts.",
            self.directory
        ))
    }
}
