//! `r55 completions`

use clap::CommandFactory;
use clap_complete::Shell;

use crate::{Arguments, terminal};

/// Print a script that makes a shell complete r55's commands and flags
#[derive(clap::Args)]
pub(crate) struct Completions {
    shell: Shell,
}

impl Completions {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "r55", &mut script);
        terminal::print_verbatim(String::from_utf8(script)?.trim_end())
    }
}
