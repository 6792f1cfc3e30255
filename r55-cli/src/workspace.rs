//! Where a cargo project keeps things, found without building it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::Context;
use cargo_metadata::{Metadata, MetadataCommand};

pub(crate) struct Workspace {
    pub(crate) root: PathBuf,
    pub(crate) artifacts: PathBuf,
    /// Each member's directory, by the name that starts its paths in ELF files.
    pub(crate) sources: BTreeMap<String, PathBuf>,
}

impl Workspace {
    /// The one that cargo would take in the current directory.
    pub(crate) fn nearest_manifest() -> Option<PathBuf> {
        let here = std::env::current_dir().ok()?;
        let mut manifests = here.ancestors().map(|it| it.join("Cargo.toml"));
        manifests.find(|manifest| manifest.is_file())
    }

    pub(crate) fn of(manifest: &Path) -> anyhow::Result<Self> {
        let metadata = members(manifest)?;
        let sources = metadata.packages.iter().filter_map(|package| {
            let name = format!("{}-{}", package.name, package.version);
            Some((name, package.manifest_path.parent()?.into()))
        });
        Ok(Self {
            sources: sources.collect(),
            root: metadata.workspace_root.into(),
            artifacts: metadata.target_directory.join("r55").into(),
        })
    }
}

/// What cargo knows of a workspace and its members without resolving their dependencies.
pub(crate) fn members(manifest: &Path) -> anyhow::Result<Metadata> {
    MetadataCommand::new()
        .manifest_path(manifest)
        .no_deps()
        .other_options(["--offline".to_owned()])
        .exec()
        .with_context(|| format!("cannot read the project of {}", manifest.display()))
}
