//! The artifacts that give code its names.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{env, fs};

use alloy_json_abi::JsonAbi;
use eth_riscv_vm::{CreationCode, Image, has_magic};
use r55::revm::primitives::{Bytes, hex};
use r55::testing::Part;
use serde::Deserialize;
use serde_json::Value;

use crate::text::one_line;

/// Why some JSON is no artifact.
#[derive(Debug, thiserror::Error)]
pub enum ArtifactError {
    /// It has no code.
    #[error("not an artifact that can be deployed: its \"bytecode\" is missing or empty")]
    NoCode,
    /// Its code is not hex, as that with unlinked libraries is not.
    #[error("its {0:?} is not hex: {1}")]
    Hex(&'static str, hex::FromHexError),
    /// Its ABI is malformed.
    #[error("its \"abi\" is malformed: {0}")]
    Abi(serde_json::Error),
    /// Its list of parts is malformed.
    #[error("its \"parts\" are malformed: {0}")]
    Parts(serde_json::Error),
}

/// A contract of either VM, as its artifact has it.
#[derive(Debug)]
pub struct Contract {
    /// The artifact's name.
    pub name: String,
    /// Its functions, events and errors.
    pub abi: JsonAbi,
    /// Its creation code, without arguments.
    pub creation: Bytes,
    deployed: Bytes,
    /// What must be on chain before it is.
    pub parts: Vec<Part>,
    /// Where its ELF file would be.
    pub elf: PathBuf,
    /// The creation code of its build that prints, if it has one.
    pub(crate) printing: Option<Vec<u8>>,
    /// That of its build whose panics have their whole messages, if it has one.
    pub(crate) unabridged: Option<Vec<u8>>,
}

impl Contract {
    /// The contract in the artifact at `path`, in Foundry's or Hardhat's shape.
    pub fn new(path: &Path, artifact: &Value) -> Result<Self, ArtifactError> {
        let code = |field| {
            let text = artifact[field]["object"].as_str();
            let code = hex::decode(text.or(artifact[field].as_str()).unwrap_or_default());
            code.map(Bytes::from)
                .map_err(|cause| ArtifactError::Hex(field, cause))
        };
        let abi = artifact.get("abi").map(Value::to_string);
        let abi = abi.map(|abi| serde_json::from_str(&abi)).transpose();
        Ok(Self {
            name: one_line(&path.file_stem().unwrap_or_default().to_string_lossy()),
            abi: abi.map_err(ArtifactError::Abi)?.unwrap_or_default(),
            creation: Some(code("bytecode")?)
                .filter(|code| !code.is_empty())
                .ok_or(ArtifactError::NoCode)?,
            deployed: code("deployedBytecode")?,
            parts: parts_of(artifact)?,
            elf: path.with_extension("elf"),
            printing: fs::read(path.with_extension("prints")).ok(),
            unabridged: fs::read(path.with_extension("panics")).ok(),
        })
    }

    /// The same from a file. One that cannot be used only leaves its code without names.
    pub fn read(path: &Path) -> Option<Self> {
        let text = fs::read_to_string(path).ok()?;
        let artifact = serde_json::from_str(text.trim_start_matches('\u{feff}')).ok()?;
        Self::new(path, &artifact).ok()
    }

    /// All its instructions and all its data, if it is R55 code and its artifact has every part.
    pub fn code_and_data(&self) -> Option<(Vec<u8>, Vec<u8>)> {
        joined(
            &CreationCode::parse(&self.creation).ok()?.image,
            &self.parts,
        )
    }

    /// Whether this is its deployed code, whatever the values of its immutables. An artifact of
    /// solc's has zeros in their place.
    pub fn is_deployed_as(&self, code: &[u8]) -> bool {
        if has_magic(code) {
            return is_same_but_for_immutables(&self.deployed, code);
        }
        let agrees = |(ours, theirs): (&u8, &u8)| ours == theirs || *ours == 0;
        !code.is_empty()
            && self.deployed.len() == code.len()
            && self.deployed.iter().zip(code).all(agrees)
    }
}

/// The `parts` of an artifact, of which most have none.
pub fn parts_of(artifact: &Value) -> Result<Vec<Part>, ArtifactError> {
    let parts = artifact.get("parts").map(Vec::deserialize).transpose();
    Ok(parts.map_err(ArtifactError::Parts)?.unwrap_or_default())
}

/// All of an image's instructions and all its data, if `parts` has each that it names.
pub fn joined(image: &Image<'_>, parts: &[Part]) -> Option<(Vec<u8>, Vec<u8>)> {
    let named = image.parts.iter().map(|named| {
        let part = parts.iter().find(|part| part.address == named.address);
        part.map(|part| &part.code)
    });
    image.join(&named.collect::<Option<Vec<_>>>()?).ok()
}

fn is_same_but_for_immutables(built: &[u8], deployed: &[u8]) -> bool {
    let Range { start, end } = Image::parse(built).map_or(0..0, |image| image.immutables());
    built.len() == deployed.len()
        && built[..start] == deployed[..start]
        && built[end..] == deployed[end..]
}

/// The contracts that are known, and where their sources are.
#[derive(Clone, Debug, Default)]
pub struct Contracts {
    pub(crate) all: Vec<Arc<Contract>>,
    /// Each package's directory, by the name that starts its paths in ELF files.
    pub sources: BTreeMap<String, PathBuf>,
}

impl Contracts {
    /// The contracts with these names in a directory of artifacts.
    pub fn in_directory<'a>(directory: &Path, names: impl Iterator<Item = &'a str>) -> Self {
        let read = |name| Contract::read(&directory.join(format!("{name}.json")));
        Self {
            all: names.filter_map(read).map(Arc::new).collect(),
            ..Self::default()
        }
    }

    /// Adds a contract, in place of any other from the same file.
    pub fn add(&mut self, contract: Contract) -> Arc<Contract> {
        let contract = Arc::new(contract);
        self.all.retain(|old| old.elf != contract.elf);
        self.all.push(contract.clone());
        contract
    }

    /// All of them.
    pub fn iter(&self) -> impl Iterator<Item = &Arc<Contract>> {
        self.all.iter()
    }

    /// The contract with this deployed code.
    pub fn deployed_as(&self, code: &[u8]) -> Option<&Arc<Contract>> {
        self.iter().find(|contract| contract.is_deployed_as(code))
    }

    /// The contract that this creation data deploys.
    pub fn created_by(&self, data: &[u8]) -> Option<&Arc<Contract>> {
        self.iter().find(|it| data.starts_with(&it.creation))
    }

    /// A path from an ELF file, as one that opens from the current directory if its package is known.
    pub(crate) fn real_path(&self, recorded: &str) -> String {
        let real = recorded.split_once('/').and_then(|(package, file)| {
            let path = self.sources.get(package)?.join(file);
            let here = env::current_dir().ok()?;
            Some(
                path.strip_prefix(here)
                    .unwrap_or(&path)
                    .display()
                    .to_string(),
            )
        });
        one_line(real.as_deref().unwrap_or(recorded))
    }
}
