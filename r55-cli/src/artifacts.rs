//! The artifacts in some directories, which give names to the code on a chain.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use r55::testing::artifact::Artifact;
use r55_debug::{Contract, Contracts};
use walkdir::{DirEntry, WalkDir};

use crate::input;

/// Hardhat's lie as deep as their sources do.
const MOST_LEVELS: usize = 8;

/// Each file with its time and size, so that two listings differ after a build.
#[derive(Default, PartialEq)]
pub(crate) struct Listing(Vec<(PathBuf, Option<SystemTime>, u64)>);

impl Listing {
    /// A directory that is not there has no files, as before a project's first build.
    pub(crate) fn of(directories: &[PathBuf]) -> Self {
        let may_hold_artifacts = |entry: &DirEntry| {
            let name = entry.file_name().to_str();
            entry.depth() == 0 || !matches!(name, Some("build-info" | "node_modules" | ".git"))
        };
        let entries = directories.iter().flat_map(|directory| {
            let walk = WalkDir::new(directory)
                .max_depth(MOST_LEVELS)
                .follow_links(true);
            walk.sort_by_file_name()
                .into_iter()
                .filter_entry(may_hold_artifacts)
        });
        let files = entries.flatten().filter_map(|entry| {
            let metadata = entry.metadata().ok().filter(|it| it.is_file())?;
            Some((entry.into_path(), metadata.modified().ok(), metadata.len()))
        });
        Self(files.collect())
    }

    /// Other JSON, such as an interface's artifact, is passed over.
    pub(crate) fn add_to(&self, contracts: &mut Contracts) {
        let paths = self.0.iter().map(|(path, ..)| path);
        for path in paths.filter(|path| path.extension().is_some_and(|it| it == "json")) {
            if let Ok(contract) = read(path) {
                contracts.add(contract);
            }
        }
    }
}

fn read(path: &Path) -> anyhow::Result<Contract> {
    input::read(path, input::MAX_MIB, |bytes| {
        Ok(Contract::new(path, &Artifact::parse(&bytes)?)?)
    })
}

/// For `--artifacts`.
pub(crate) fn directory(text: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(text);
    path.is_dir().then_some(path).ok_or("it is no directory")
}
