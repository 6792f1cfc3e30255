//! The artifacts that give code its names.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{env, fs};

use alloy_json_abi::JsonAbi;
use eth_riscv_vm::{CreationCode, Image, has_magic};
use r55::revm::primitives::Bytes;
use r55::testing::artifact::{Artifact, ArtifactError, Part};

use crate::text::one_line;

/// Why an artifact is not that of a contract.
#[derive(Debug, thiserror::Error)]
pub enum ContractError {
    /// It has no code.
    #[error("not an artifact that can be deployed: its \"bytecode\" is missing or empty")]
    NoCode,
    /// Its ABI is malformed.
    #[error("its \"abi\" is malformed: {0}")]
    Abi(serde_json::Error),
    /// Its code or its parts are malformed.
    #[error(transparent)]
    Artifact(#[from] ArtifactError),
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
    /// Its deployed code, or none if the artifact lacks that.
    pub deployed: Bytes,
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
    /// The contract in an artifact that was read from `path`.
    pub fn new(path: &Path, artifact: &Artifact) -> Result<Self, ContractError> {
        // `JsonAbi` borrows its strings, so it needs text.
        let abi: Option<JsonAbi> =
            serde_json::from_str(&artifact.abi.to_string()).map_err(ContractError::Abi)?;
        let creation = artifact.creation_code()?.filter(|code| !code.is_empty());
        Ok(Self {
            name: one_line(&path.file_stem().unwrap_or_default().to_string_lossy()),
            abi: abi.unwrap_or_default(),
            creation: creation.ok_or(ContractError::NoCode)?,
            deployed: artifact.deployed_code()?.unwrap_or_default(),
            parts: artifact.parts()?,
            elf: path.with_extension("elf"),
            printing: fs::read(path.with_extension("prints")).ok(),
            unabridged: fs::read(path.with_extension("panics")).ok(),
        })
    }

    /// The same from a file. One that cannot be used only leaves its code without names.
    pub fn read(path: &Path) -> Option<Self> {
        let artifact = Artifact::parse(&fs::read(path).ok()?).ok()?;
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
