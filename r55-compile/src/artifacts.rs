//! Writing the artifacts, and removing those of contracts that are gone.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use alloy_primitives::hex;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::abi::Abi;
use crate::builder::Contract;
use crate::toolchain::{TARGET, Toolchain};
use crate::workspace::Workspace;
use crate::{Bytecode, Error, FileError, files, interface};

/// Where the artifacts of a name came from. Workspaces can share a target directory.
#[derive(Serialize, Deserialize)]
struct Origin {
    workspace: PathBuf,
    manifest: PathBuf,
    children: Vec<String>,
}

type Origins = BTreeMap<String, Origin>;

fn file_names(name: &str) -> [String; 3] {
    [
        format!("{name}.elf"),
        format!("I{name}.sol"),
        format!("{name}.json"),
    ]
}

pub(crate) fn publish(
    workspace: &Workspace,
    toolchain: &Toolchain,
    contracts: &[Contract],
) -> Result<(), Error> {
    let directory = workspace.artifact_dir();
    let index = workspace.work_dir().join("artifacts.json");
    let mut origins: Origins = files::read_json(&index).unwrap_or_default();
    for name in stale(&origins, workspace, contracts) {
        file_names(&name)
            .iter()
            .try_for_each(|file| files::remove(&directory.join(file)))?;
        origins.remove(&name);
    }
    for contract in contracts {
        let origin = Origin {
            workspace: workspace.root.clone(),
            manifest: contract.manifest.clone(),
            children: contract
                .children
                .iter()
                .map(|child| child.name().to_owned())
                .collect(),
        };
        origins.insert(contract.id.name().to_owned(), origin);
    }
    // The index goes first, so that an interruption leaves no artifact that it does not know.
    files::write(&index, json!(origins).to_string())?;

    for contract in contracts {
        let artifact = Artifact {
            name: contract.id.name(),
            elf: &contract.elf,
            bytecode: &contract.bytecode,
            abi: &contract.description.abi,
            storage_layout: json!(contract.description.storage_layout),
            compiler: json!({
                "rustc": toolchain.version,
                "target": TARGET,
                "optLevel": contract.opt_level.0,
            }),
        };
        artifact.write(&directory)?;
    }
    if contracts.is_empty() {
        return Err(Error::NoContracts(workspace.manifest.clone()));
    }
    Ok(())
}

/// This workspace's artifacts, less those built now and those that an unselected member needs.
fn stale(origins: &Origins, workspace: &Workspace, contracts: &[Contract]) -> Vec<String> {
    let is_unselected = |origin: &Origin| {
        workspace
            .unselected
            .iter()
            .any(|member| member.manifest == origin.manifest)
    };
    let mut pending: Vec<_> = origins
        .iter()
        .filter(|(_, origin)| is_unselected(origin))
        .map(|(name, _)| name)
        .collect();
    let mut needed = BTreeSet::new();
    while let Some(name) = pending.pop() {
        if needed.insert(name.as_str()) {
            pending.extend(
                origins
                    .get(name)
                    .into_iter()
                    .flat_map(|origin| &origin.children),
            );
        }
    }
    needed.extend(contracts.iter().map(|contract| contract.id.name()));
    let stale = origins.iter().filter(|(name, origin)| {
        origin.workspace == workspace.root && !needed.contains(name.as_str())
    });
    stale.map(|(name, _)| name.clone()).collect()
}

/// What the three files of a contract hold.
pub(crate) struct Artifact<'a> {
    pub(crate) name: &'a str,
    pub(crate) elf: &'a [u8],
    pub(crate) bytecode: &'a Bytecode,
    pub(crate) abi: &'a Abi,
    pub(crate) storage_layout: Value,
    /// What is known of the tools that made the ELF file.
    pub(crate) compiler: Value,
}

impl Artifact<'_> {
    pub(crate) fn write(&self, directory: &Path) -> Result<(), FileError> {
        let [elf, solidity, json] = file_names(self.name).map(|file| directory.join(file));
        files::write(&elf, self.elf)?;
        files::write(&solidity, interface::source(self.name, self.abi))?;
        files::write(&json, self.foundry_json())
    }

    fn foundry_json(&self) -> String {
        let code = |bytes| json!({ "object": hex::encode_prefixed(bytes), "linkReferences": {} });
        let mut artifact = json!({
            "abi": self.abi,
            "bytecode": code(self.bytecode.creation()),
            "deployedBytecode": code(self.bytecode.deployed()),
            "methodIdentifiers": self.abi.method_identifiers(),
            "storageLayout": self.storage_layout,
            "compiler": self.compiler,
        });
        artifact["compiler"]["r55-compile"] = env!("CARGO_PKG_VERSION").into();
        // Another crate in the build may have told serde_json to keep the order of insertion.
        artifact.sort_all_objects();
        format!("{artifact:#}\n")
    }
}
