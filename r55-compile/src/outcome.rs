//! What a build returns.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

use eth_riscv_vm::DEFAULT_MAX_IMAGE_SIZE;

use crate::sizes::ContractSize;

/// The outcome of a [`build`](crate::build).
#[derive(Clone, Debug)]
pub struct Build {
    pub(crate) artifact_dir: PathBuf,
    pub(crate) contracts: Vec<ContractSize>,
    pub(crate) sources: BTreeMap<String, PathBuf>,
    pub(crate) advice: Option<String>,
}

impl Build {
    /// The directory that holds the artifacts.
    pub fn artifact_dir(&self) -> &Path {
        &self.artifact_dir
    }

    /// The contracts, each after those that it deploys.
    pub fn contracts(&self) -> &[ContractSize] {
        &self.contracts
    }

    /// How to move to the SDK's second edition, if a local package uses the first.
    pub fn advice(&self) -> Option<&str> {
        self.advice.as_deref()
    }

    /// The directory of each package, by the `<name>-<version>` that starts its paths in ELF files.
    #[doc(hidden)]
    pub fn sources(&self) -> &BTreeMap<String, PathBuf> {
        &self.sources
    }
}

/// A table of the contracts' sizes.
impl fmt::Display for Build {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self
            .contracts
            .iter()
            .map(|contract| contract.name.chars().count());
        let width = names.fold("Contract".len(), usize::max);
        let has_parts = self.contracts.iter().any(|contract| contract.parts > 0);
        let more = if has_parts {
            "  Parts  Bytes in parts"
        } else {
            ""
        };
        writeln!(
            f,
            "{:width$}  Deployed bytes  Of {DEFAULT_MAX_IMAGE_SIZE}  Creation bytes{more}",
            "Contract"
        )?;
        for ContractSize {
            name,
            deployed,
            creation,
            parts,
            in_parts,
        } in &self.contracts
        {
            let share = *deployed as f64 * 100.0 / DEFAULT_MAX_IMAGE_SIZE as f64;
            write!(
                f,
                "{name:width$}  {deployed:14}  {share:7.1}%  {creation:14}"
            )?;
            if has_parts {
                write!(f, "  {parts:5}  {in_parts:14}")?;
            }
            writeln!(f)?;
        }
        if has_parts {
            writeln!(
                f,
                "Send the transactions under \"parts\" in an artifact before you deploy it"
            )?;
        }
        write!(f, "Artifacts are in {}", self.artifact_dir.display())
    }
}
