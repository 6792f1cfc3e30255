//! Finding out where an existing project gets its SDK.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use cargo_metadata::Dependency;

use super::{cargo, sdk, vendored};
use crate::workspace;

/// What one of the project's dependencies on R55 names.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Pin {
    Vendored(PathBuf),
    /// A folder that is the user's to manage, such as a clone of R55.
    Checkout(PathBuf),
    Git {
        url: String,
        revision: Option<String>,
    },
    Registry(String),
}

pub(super) struct Project {
    pub(super) root: PathBuf,
    /// Those of the workspace and of its members.
    pub(super) manifests: BTreeSet<PathBuf>,
    pub(super) pins: BTreeSet<Pin>,
}

impl Project {
    pub(super) fn of(manifest: &Path) -> anyhow::Result<Self> {
        let metadata = workspace::members(manifest)?;
        let root = PathBuf::from(metadata.workspace_root);
        let mut manifests = BTreeSet::from([root.join("Cargo.toml")]);
        let mut pins = BTreeSet::new();
        for package in metadata.packages {
            if sdk::library(&package.name).is_none() {
                let dependencies = package.dependencies.iter();
                pins.extend(dependencies.filter_map(|it| pin(it, &root)));
                manifests.insert(package.manifest_path.into());
            }
        }
        Ok(Self {
            root,
            manifests,
            pins,
        })
    }

    pub(super) fn copies(&self) -> impl Iterator<Item = &Path> {
        self.pins.iter().filter_map(|pin| match pin {
            Pin::Vendored(folder) => Some(folder.as_path()),
            _ => None,
        })
    }

    /// Each place that the project takes the SDK from, whatever the version.
    pub(super) fn places(&self) -> BTreeSet<String> {
        let place = |pin: &Pin| match pin {
            Pin::Vendored(folder) | Pin::Checkout(folder) => folder.display().to_string(),
            Pin::Git { url, .. } => url.clone(),
            Pin::Registry(_) => "the registry".to_owned(),
        };
        self.pins.iter().map(place).collect()
    }

    pub(super) fn git_url(&self) -> Option<&str> {
        self.pins.iter().find_map(|pin| match pin {
            Pin::Git { url, .. } => Some(url.as_str()),
            _ => None,
        })
    }
}

fn pin(dependency: &Dependency, root: &Path) -> Option<Pin> {
    sdk::library(&dependency.name)?;
    if let Some(path) = &dependency.path {
        let folder = PathBuf::from(path.parent()?);
        return Some(match vendored::is_copy(&folder) {
            true => Pin::Vendored(folder),
            false => Pin::Checkout(folder),
        });
    }
    let Some(git) = dependency.source.as_ref()?.repr.strip_prefix("git+") else {
        return (dependency.name != "r55").then(|| Pin::Registry(dependency.req.to_string()));
    };
    let (url, query) = git.split_once('?').unwrap_or((git, ""));
    let written = query.strip_prefix("rev=");
    let revision = match written.filter(|rev| cargo::is_commit_hash(rev)) {
        Some(hash) => Some(hash.to_owned()),
        None => cargo::locked_commit(root, &dependency.name).or(written.map(str::to_owned)),
    };
    let url = url.to_owned();
    Some(Pin::Git { url, revision })
}
