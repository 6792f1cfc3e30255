//! Finding out where an existing project gets its SDK.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::Context;
use cargo_metadata::{Dependency, MetadataCommand};

use super::{cargo, sdk, vendored};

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
        let metadata = MetadataCommand::new()
            .manifest_path(manifest)
            .no_deps()
            .other_options(["--offline".to_owned()])
            .exec()
            .with_context(|| format!("cannot read the project of {}", manifest.display()))?;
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
    let is_hash = |rev: &&str| rev.len() == 40 && rev.chars().all(|it| it.is_ascii_hexdigit());
    let written = query.strip_prefix("rev=");
    let revision = match written.filter(is_hash) {
        Some(hash) => Some(hash.to_owned()),
        None => cargo::locked_commit(root, &dependency.name).or(written.map(str::to_owned)),
    };
    let url = url.to_owned();
    Some(Pin::Git { url, revision })
}
