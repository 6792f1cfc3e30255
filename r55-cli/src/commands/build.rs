//! `r55 build`.

use r55_compile::BuildArguments;

use crate::terminal;

/// Build the contracts of a crate or workspace
///
/// Each contract is built after those that it deploys. Its artifacts, <Name>.json, <Name>.elf and
/// I<Name>.sol, go to r55/ in cargo's target directory.
#[derive(clap::Args)]
pub(crate) struct Build {
    #[command(flatten)]
    arguments: BuildArguments,
}

impl Build {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        terminal::print(self.arguments.build()?)
    }
}
