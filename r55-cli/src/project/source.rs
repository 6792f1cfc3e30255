//! Choosing where a project gets its SDK.

use std::path::PathBuf;

use anyhow::{Context, bail};

use super::{cargo, sdk};

pub(super) enum Source {
    /// A copy in this folder of the project.
    Vendored(PathBuf),
    Git {
        url: String,
        commit: String,
    },
    Registry,
}

#[derive(clap::Args)]
pub(crate) struct SourceArguments {
    /// Keep a copy of the SDK in the project, in r55-sdk/
    #[arg(long, conflicts_with_all = ["git", "rev"])]
    pub(super) vendor: bool,
    /// Depend on the SDK in this git repository [default: the one that r55 was installed from]
    #[arg(long, value_name = "URL")]
    git: Option<String>,
    /// Depend on this commit of the SDK [default: the one that r55 was built from]
    #[arg(long, value_name = "COMMIT")]
    rev: Option<String>,
}

impl SourceArguments {
    pub(super) fn asks_for_git(&self) -> bool {
        self.git.is_some() || self.rev.is_some()
    }

    pub(super) fn names_a_repository(&self) -> bool {
        self.git.is_some()
    }

    /// A source that cargo fetches, checked to hold the SDK. A project's own URL comes before the
    /// command's, since it may be a mirror that the team has chosen.
    pub(super) fn remote(&self, project_url: Option<&str>) -> anyhow::Result<Source> {
        if sdk::IS_PACKAGED && !self.asks_for_git() {
            return Ok(Source::Registry);
        }
        let Some(url) = self.git.as_deref().or(project_url).or(sdk::URL) else {
            bail!("this r55 was not built from a git repository that has a URL");
        };
        let Some(revision) = self.rev.as_deref().or(sdk::COMMIT) else {
            bail!("this r55 was not built from a clean commit, so it has none to pin");
        };
        let commit = cargo::fetch(url, revision)
            .with_context(|| format!("cargo cannot fetch commit {revision} of the SDK"))?;
        let url = url.to_owned();
        Ok(Source::Git { url, commit })
    }
}

impl Source {
    pub(super) fn describe(&self) -> String {
        match self {
            Self::Vendored(folder) => format!("the copy in {}", folder.display()),
            Self::Git { url, commit } => format!("commit {commit:.12} of {url}"),
            Self::Registry => format!("version {} from the registry", sdk::VERSION),
        }
    }

    /// Why a teammate might be unable to build the project.
    pub(super) fn caveat(&self) -> Option<String> {
        match self {
            Self::Git { url, .. } if url.starts_with("file:") => Some(format!(
                "only this machine can fetch {url}\n\
                 help: before you share the project, run `r55 upgrade --git URL` or `r55 upgrade --vendor`"
            )),
            _ => None,
        }
    }
}
