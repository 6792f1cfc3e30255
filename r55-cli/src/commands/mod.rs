//! One module for each command.

mod build;
mod check_upgrade;
mod completions;
mod deploy;
mod inspect;
mod new;
mod node;
mod pack;
mod run;
mod statetest;
mod upgrade;
mod verify;

use crate::secrets::Secrets;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    New(new::New),
    Upgrade(upgrade::Upgrade),
    Build(build::Build),
    Run(run::Run),
    Deploy(Box<deploy::Deploy>),
    Pack(pack::Pack),
    Inspect(inspect::Inspect),
    Verify(verify::Verify),
    CheckUpgrade(check_upgrade::CheckUpgrade),
    Node(node::Node),
    Statetest(statetest::Statetest),
    Completions(completions::Completions),
}

impl Command {
    /// Whether it may build the project, which it then names by `--manifest-path`.
    pub(crate) fn builds(&self) -> bool {
        matches!(
            self,
            Self::Build(_) | Self::Run(_) | Self::Deploy(_) | Self::Verify(_)
        )
    }

    pub(crate) fn run(self, secrets: Secrets) -> anyhow::Result<()> {
        match self {
            Self::New(command) => command.run(),
            Self::Upgrade(command) => command.run(),
            Self::Build(command) => command.run(),
            Self::Run(command) => command.run(),
            Self::Deploy(command) => command.run(secrets),
            Self::Pack(command) => command.run(),
            Self::Inspect(command) => command.run(),
            Self::Verify(command) => command.run(),
            Self::CheckUpgrade(command) => command.run(),
            Self::Node(command) => command.run(),
            Self::Statetest(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}
