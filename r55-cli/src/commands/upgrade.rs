//! `r55 upgrade`

use std::path::PathBuf;

use anyhow::Context;

use crate::project::{self, SourceArguments};
use crate::terminal;
use crate::workspace::Workspace;

/// Move a project to the SDK of this r55
///
/// A git dependency gets this command's commit, and a copy in r55-sdk/ gets its files. --vendor and
/// --git turn one kind into the other. Your edits to a copy are kept or merged. If one cannot be,
/// nothing is changed.
#[derive(clap::Args)]
pub(crate) struct Upgrade {
    #[command(flatten)]
    source: SourceArguments,
    /// Show the changes, and make none
    #[arg(long)]
    dry_run: bool,
    /// Replace edited files that cannot be merged, and save your versions in r55-sdk-edits/
    #[arg(long)]
    force: bool,
    /// The project's Cargo.toml [default: the nearest one]
    #[arg(long, value_name = "PATH")]
    manifest_path: Option<PathBuf>,
}

impl Upgrade {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let manifest = self.manifest_path.or_else(Workspace::nearest_manifest);
        let manifest = manifest.context("there is no Cargo.toml here, or in a parent directory")?;
        let upgrade = project::Upgrade::plan(&manifest, &self.source)?;
        let sdk = upgrade.sdk();
        if !upgrade.is_needed() {
            return terminal::print(format_args!("The project is up to date. Its SDK is {sdk}."));
        }
        terminal::print(upgrade.describe())?;
        if !self.force {
            upgrade.refuse_conflicts()?;
        }
        if self.dry_run {
            return terminal::print("Nothing was changed, because of --dry-run.");
        }
        upgrade.apply()?;
        terminal::print(format_args!(
            "Upgraded. The SDK is {sdk}.\nRun `cargo test`, then commit the changes."
        ))
    }
}
