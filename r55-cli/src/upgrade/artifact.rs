//! The layout of an artifact from `r55 build`, Foundry or Hardhat.

use std::path::Path;

use anyhow::{Context, bail, ensure};
use r55::testing::artifact::Artifact;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::build_info;
use super::layout::Layout;
use super::listing::{StorageLayout, StorageNamespaces};
use super::syntax_tree::{Node, SyntaxTree};
use crate::input::{self, text};

const HOW_TO_LIST_NAMESPACES: &str =
    "solc lists them only in build info, which `forge build --build-info` and Hardhat write";

/// An artifact, and its fields about storage, which only this command reads.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase", expecting = "an artifact")]
pub(super) struct StorageArtifact {
    pub(super) storage_layout: Option<StorageLayout>,
    storage_namespaces: Option<StorageNamespaces>,
    ast: Option<Node>,
    #[serde(skip)]
    pub(super) contract: Artifact,
}

pub(crate) fn read(path: &Path, build_info: Option<&Path>) -> anyhow::Result<Layout> {
    let artifact = input::read(path, input::MAX_MIB, |bytes| {
        let storage = parse_json(&bytes)?;
        let contract = Artifact::parse(&bytes)?;
        Ok(StorageArtifact {
            contract,
            ..storage
        })
    })?;
    let name = if path == "-" {
        "standard input".into()
    } else {
        path.to_string_lossy()
    };
    let layout = if artifact.contract.compiler["r55-compile"].is_string() {
        artifact.of_rust()
    } else {
        artifact.of_solidity(path, build_info)
    };
    let mut layout = layout.with_context(|| name.to_string())?;
    for note in &mut layout.unread {
        *note = format!("in {name}, {note}");
    }
    Ok(layout)
}

/// Fields that `T` lacks are skipped at any depth, as the bodies of functions must be.
pub(super) fn parse_json<T: DeserializeOwned>(bytes: &[u8]) -> anyhow::Result<T> {
    serde_json::from_str(&text::decode(bytes)?).or_else(|error| {
        ensure!(error.is_data(), text::TextError::Json(error));
        bail!("not what a compiler writes: {error}")
    })
}

impl StorageArtifact {
    /// The contract's name, as the artifact gives it, or else as its file's name suggests.
    pub(super) fn name<'a>(&'a self, path: &'a Path) -> Option<&'a str> {
        self.contract.contract_name().or(path.file_stem()?.to_str())
    }

    fn of_rust(&self) -> anyhow::Result<Layout> {
        ensure!(
            self.contract.compiler["rustc"].is_string(),
            "`r55 pack` made it, so its storage layout is unknown"
        );
        let listed = self.storage_layout.as_ref();
        let mut layout = listed
            .context("it has no \"storageLayout\"; build it again")?
            .layout()?;
        match &self.storage_namespaces {
            Some(namespaces) => namespaces.add_to(&mut layout)?,
            None => layout.unread.push(
                "any namespaces and chosen slots: the SDK that built it did not list them".into(),
            ),
        }
        Ok(layout)
    }

    fn of_solidity(&self, path: &Path, build_info: Option<&Path>) -> anyhow::Result<Layout> {
        if let Some(given) = build_info {
            let layout = build_info::layout_of(self, path, given)?;
            return layout.with_context(|| {
                format!(
                    "{} has no contract with its code, a storage layout and a syntax tree",
                    given.display()
                )
            });
        }
        let own = self
            .storage_layout
            .as_ref()
            .map(|it| self.alone(it, path))
            .transpose()?;
        if own.as_ref().is_none_or(|layout| !layout.unread.is_empty())
            && let Some(directory) = build_info::beside(path)
            && let Some(layout) = build_info::layout_of(self, path, &directory)?
        {
            return Ok(layout);
        }
        own.context(
            "it has no \"storageLayout\"; ask solc for that, as `forge build --extra-output \
             storageLayout` does, or Hardhat's `outputSelection`",
        )
    }

    /// What a Solidity artifact says with no build info. Its `ast` is of one source file only.
    fn alone(&self, listed: &StorageLayout, path: &Path) -> anyhow::Result<Layout> {
        let mut layout = Layout {
            is_solidity: true,
            ..listed.layout()?
        };
        match self
            .ast
            .as_ref()
            .and_then(|file| Some((file, file.contract(self.name(path))?)))
        {
            Some((file, contract)) => {
                SyntaxTree::new([file]).add_namespaces(file, contract, &mut layout)
            }
            None => layout.unread.push("any ERC-7201 namespaces".into()),
        }
        if let Some(last) = layout.unread.last_mut() {
            *last += &format!(": {HOW_TO_LIST_NAMESPACES}");
        }
        Ok(layout)
    }
}
