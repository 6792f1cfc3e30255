//! The whole output of solc, which Foundry and Hardhat keep as build info.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use r55::testing::artifact::Artifact;
use serde::Deserialize;

use super::artifact::{StorageArtifact, parse_json};
use super::layout::Layout;
use super::listing::StorageLayout;
use super::syntax_tree::{Node, SyntaxTree};
use crate::input;

const MAX_MIB: u64 = 256;

#[derive(Deserialize)]
#[serde(expecting = "build info")]
struct BuildInfo {
    /// Foundry leaves it out unless it is asked for.
    #[serde(default)]
    output: Output,
}

/// Each table's keys are the paths of source files.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Output {
    contracts: BTreeMap<String, BTreeMap<String, Contract>>,
    sources: BTreeMap<String, Source>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Contract {
    storage_layout: Option<StorageLayout>,
    /// It has its code where an artifact does.
    #[serde(default)]
    evm: Artifact,
}

#[derive(Deserialize)]
struct Source {
    ast: Option<Node>,
}

/// Both tools write `DIR/**/File.sol/Name.json`, and keep their build info in `DIR/build-info`.
pub(super) fn beside(artifact: &Path) -> Option<PathBuf> {
    let artifact = std::path::absolute(artifact).ok()?;
    let source = artifact
        .parent()
        .filter(|it| it.extension().is_some_and(|it| it == "sol"))?;
    source
        .ancestors()
        .map(|it| it.join("build-info"))
        .find(|it| it.is_dir())
}

/// The layout of the contract in `build_info`, a file or a directory, that has the artifact's code.
pub(super) fn layout_of(
    artifact: &StorageArtifact,
    path: &Path,
    build_info: &Path,
) -> anyhow::Result<Option<Layout>> {
    let mut found = Vec::new();
    for file in files(build_info).with_context(|| build_info.display().to_string())? {
        let BuildInfo { output } = input::read(&file, MAX_MIB, |bytes| parse_json(&bytes))?;
        found.extend(
            output
                .matches(artifact)
                .with_context(|| file.display().to_string())?,
        );
    }
    // A contract that only inherits may have the code of its base.
    let is_namesake = |(name, _): &(String, Layout)| Some(&**name) == artifact.name(path);
    if found.iter().any(is_namesake) {
        found.retain(is_namesake);
    }
    let places = |layout: &Layout| {
        Vec::from_iter(
            layout
                .variables
                .iter()
                .map(|it| (it.name.clone(), it.start)),
        )
    };
    found.dedup_by_key(|(_, layout)| places(layout));
    ensure!(
        found.len() < 2,
        "{} has its code with several layouts; name one file with --old-build-info or --new-build-info",
        build_info.display()
    );
    Ok(found.pop().map(|(_, layout)| layout))
}

fn files(path: &Path) -> std::io::Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let entries = fs::read_dir(path)?.map(|entry| Ok(entry?.path()));
    let mut files = entries.collect::<std::io::Result<Vec<_>>>()?;
    files.retain(|file| file.extension().is_some_and(|it| it == "json"));
    files.sort();
    Ok(files)
}

impl Output {
    /// The name and layout of each contract that the artifact could be of.
    fn matches(&self, artifact: &StorageArtifact) -> anyhow::Result<Vec<(String, Layout)>> {
        let tree = SyntaxTree::new(self.sources.values().flat_map(|source| &source.ast));
        let mut found = Vec::new();
        for (path, contracts) in &self.contracts {
            let file = self
                .sources
                .get(path)
                .and_then(|source| source.ast.as_ref());
            for (name, contract) in contracts.iter().filter(|(_, it)| it.is_of(artifact)) {
                let listed = artifact
                    .storage_layout
                    .as_ref()
                    .or(contract.storage_layout.as_ref());
                if let (Some(listed), Some(file)) = (listed, file)
                    && let Some(node) = file.contract(Some(name))
                {
                    let mut layout = Layout {
                        is_solidity: true,
                        ..listed.layout()?
                    };
                    tree.add_namespaces(file, node, &mut layout);
                    found.push((name.clone(), layout));
                }
            }
        }
        Ok(found)
    }
}

impl Contract {
    fn is_of(&self, artifact: &StorageArtifact) -> bool {
        let hex = self.evm.deployed_hex().filter(|hex| !hex.is_empty());
        let layouts = self
            .storage_layout
            .as_ref()
            .zip(artifact.storage_layout.as_ref());
        hex.is_some_and(|hex| Some(hex) == artifact.contract.deployed_hex())
            && layouts.is_none_or(|(own, artifacts)| own == artifacts)
    }
}
