//! The log in which `r55 node` explains the panics and halts of the project's contracts.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use r55_debug::Contracts;
use r55_node::{Observer, Replay};

use crate::artifacts::{self, Listing};
use crate::run::{Extras, Replayed};
use crate::terminal;
use crate::workspace::Workspace;

#[derive(clap::Args)]
pub(crate) struct LogArguments {
    /// The project whose panics and halts the log explains [default: the nearest Cargo.toml]
    #[arg(long, value_name = "PATH")]
    manifest_path: Option<PathBuf>,
    /// Also take names from the artifacts in this directory, of either VM (may be repeated)
    #[arg(long, value_name = "DIR", value_parser = artifacts::directory)]
    artifacts: Vec<PathBuf>,
}

pub(crate) struct FailureLog {
    /// The nearest manifest. It is read at the first failure, so that the node starts at once.
    unread_manifest: Option<PathBuf>,
    directories: Vec<PathBuf>,
    listing: Listing,
    contracts: Contracts,
}

impl LogArguments {
    /// None if there are no contracts to know of.
    pub(crate) fn open(self) -> anyhow::Result<Option<FailureLog>> {
        let mut log = FailureLog {
            unread_manifest: None,
            directories: self.artifacts,
            listing: Listing::default(),
            contracts: Contracts::default(),
        };
        match self.manifest_path {
            Some(manifest) => log.add(Workspace::of(&manifest)?),
            None => log.unread_manifest = Workspace::nearest_manifest(),
        }
        Ok(Some(log).filter(|it| it.unread_manifest.is_some() || !it.directories.is_empty()))
    }
}

impl FailureLog {
    pub(crate) fn into_observer(self) -> Observer {
        let log = Mutex::new(self);
        Observer::new(move |replay| {
            let mut log = log.lock().unwrap_or_else(PoisonError::into_inner);
            if let Err(error) = log.explain(replay) {
                terminal::note(format_args!("warning: cannot explain a failure: {error:#}"));
            }
        })
    }

    fn explain(&mut self, replay: Replay) -> anyhow::Result<()> {
        self.refresh();
        if self.contracts.iter().next().is_none() {
            return Ok(());
        }
        let sender = replay.tx.caller;
        let headline = match replay.hash {
            Some(hash) => format!("Transaction {hash} in block {}", replay.block.number),
            None => "Call or estimate".to_owned(),
        };
        let replayed = Replayed::from(replay);
        let trace = replayed.trace(&self.contracts)?;
        if !trace.backtraces.iter().any(|it| it.is_of_known_contract) {
            return Ok(());
        }
        let (report, _) = replayed.examine(&self.contracts, &trace, Extras::default())?;
        terminal::print(format_args!("\n{headline}, from {sender}{}", report.body()))
    }

    fn add(&mut self, workspace: Workspace) {
        // First, so that a copy with no ELF file beside it does not hide the project's own.
        self.directories.insert(0, workspace.artifacts);
        self.contracts.sources = workspace.sources;
    }

    /// Reads the artifacts again if they have changed.
    fn refresh(&mut self) {
        // A manifest that is being edited is tried again at the next failure.
        if let Some(Ok(workspace)) = self.unread_manifest.as_deref().map(Workspace::of) {
            self.unread_manifest = None;
            self.add(workspace);
        }
        let listing = Listing::of(&self.directories);
        if listing != self.listing {
            let sources = std::mem::take(&mut self.contracts).sources;
            self.contracts.sources = sources;
            listing.add_to(&mut self.contracts);
            self.listing = listing;
        }
    }
}
