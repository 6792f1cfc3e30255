//! A local git repository that holds the SDK, for projects to depend on.

use std::process::Command;

use crate::support::{Run, Scratch};

pub(crate) struct SdkRepository {
    scratch: Scratch,
    pub(crate) url: String,
}

impl SdkRepository {
    const FOLDER: &str = "seed/r55-sdk";

    pub(crate) fn new() -> Self {
        let scratch = Scratch::new();
        scratch.r55(&["new", "--vendor", "seed"]).succeeds();
        let url = format!("file://{}", scratch.path(Self::FOLDER).display());
        let url = url.replace(' ', "%20");
        Self { scratch, url }
    }

    /// Makes one more commit, and gives its hash.
    pub(crate) fn commit(&self) -> String {
        commit(&self.scratch, Self::FOLDER)
    }

    /// Runs `r55` with a cargo cache that is deleted with the repository.
    pub(crate) fn r55(&self, project: &Scratch, arguments: &[&str]) -> Command {
        let mut command = project.r55(arguments);
        command.env("CARGO_HOME", self.scratch.path("cargo"));
        command.env_remove("CARGO_NET_OFFLINE");
        command
    }
}

/// Commits everything in a folder, and gives the hash.
pub(crate) fn commit(scratch: &Scratch, folder: &str) -> String {
    let git = |line: &str| {
        let mut git = Command::new("git");
        git.args(line.split(' ')).current_dir(scratch.path(folder));
        git.env("GIT_CONFIG_GLOBAL", scratch.path("no config"));
        git.env_remove("GIT_DIR").env_remove("GIT_INDEX_FILE");
        git.succeeds().trim().to_owned()
    };
    git("init");
    git("add --all");
    git("-c user.name=a -c user.email=a@localhost commit --allow-empty -m commit");
    git("rev-parse HEAD")
}
