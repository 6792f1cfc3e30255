//! One module for each command.

mod build;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Build(build::Build),
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Build(command) => command.run(),
        }
    }
}
