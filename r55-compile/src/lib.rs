//! Builds Rust contracts for R55.
//!
//! [`build`] compiles the contracts of a workspace for RISC-V, each after those that it deploys,
//! and writes `<Name>.json`, `<Name>.elf` and `I<Name>.sol` to `<target dir>/r55/`. If there is no
//! compiler for RISC-V, it fetches one.
//!
//! ```no_run
//! let build = r55_compile::build(&r55_compile::BuildOptions::new("Cargo.toml"))?;
//! println!("artifacts are in {}", build.artifact_dir().display());
//! # Ok::<(), r55_compile::Error>(())
//! ```
//!
//! [`pack`] is the last step alone: it makes bytecode of an ELF file from any language, linked
//! with [`LINKER_SCRIPT`]. [`pack_artifacts`] also writes the artifacts.

#![forbid(unsafe_code)]

mod abi;
mod arguments;
mod artifacts;
mod audit;
mod builder;
mod bytecode;
mod contract_id;
mod describe;
mod error;
mod files;
mod fitting;
mod flow;
mod instructions;
mod interface;
mod layout;
mod libraries;
mod library_panics;
mod link;
mod lock;
mod object_file;
mod origin;
mod pack;
mod panics;
mod parts;
mod process;
mod raisers;
mod sizes;
mod source_paths;
mod survey;
mod toolchain;
mod tuning;
#[doc(hidden)]
pub mod unstable;
mod workspace;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub use alloy_json_abi;
#[doc(hidden)]
pub use arguments::BuildArguments;
pub use bytecode::Bytecode;
pub use describe::DescribeError;
pub use error::Error;
pub use eth_riscv_vm::Version;
pub use files::FileError;
pub use pack::{PackError, pack, pack_as};
pub use parts::Part;
pub use process::CommandError;
pub use sizes::ContractSize;
pub use toolchain::ToolchainError;

/// The linker script that puts a contract where the machine expects it.
pub const LINKER_SCRIPT: &str = include_str!("../r55.ld");

/// What to [`build`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BuildOptions {
    /// The `Cargo.toml` of a package or a workspace.
    pub manifest_path: PathBuf,
    /// The workspace members to build. None means each default member that is a contract package.
    pub packages: Vec<String>,
    /// Forbids downloads, as `R55_OFFLINE` and `CARGO_NET_OFFLINE` do.
    pub offline: bool,
    /// Colours the compiler's messages, for a terminal.
    pub color: bool,
}

impl BuildOptions {
    /// Options that build every contract which `cargo build` would reach from this manifest.
    pub fn new(manifest_path: impl Into<PathBuf>) -> Self {
        Self {
            manifest_path: manifest_path.into(),
            packages: Vec::new(),
            offline: false,
            color: false,
        }
    }
}

/// The outcome of a [`build`].
#[derive(Clone, Debug)]
pub struct Build {
    artifact_dir: PathBuf,
    contracts: Vec<ContractSize>,
    sources: BTreeMap<String, PathBuf>,
    advice: Option<String>,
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

/// Builds contracts, along with those that they deploy, and writes their artifacts.
///
/// Progress and warnings go to standard error. Threads and processes may call this at once, also
/// from inside `cargo test`. When a contract fails to build, no artifact changes.
pub fn build(options: &BuildOptions) -> Result<Build, Error> {
    let mut options = options.clone();
    options.offline |= toolchain::offline_by_environment();
    let workspace = workspace::Workspace::load(&options.manifest_path, &options.packages)?;
    let toolchain = toolchain::find_or_fetch(options.offline)?;
    let _lock = lock::Lock::take(&workspace.work_dir())?;
    let mut audit = audit::Audit::default();
    let (contracts, sources) = builder::build_all(&workspace, &toolchain, &options, &mut audit)?;
    artifacts::publish(&workspace, &toolchain, &contracts)?;
    let sizes = contracts
        .iter()
        .map(|it| ContractSize::of(it.id.name(), &it.bytecode));
    Ok(Build {
        artifact_dir: workspace.artifact_dir(),
        contracts: sizes.collect(),
        sources,
        advice: audit.advice(),
    })
}

/// [`pack`]s an ELF file, and writes the artifacts of the contract `name` to `directory`.
pub fn pack_artifacts(
    name: &str,
    elf: &[u8],
    abi: Vec<alloy_json_abi::AbiItem<'static>>,
    directory: &Path,
) -> Result<Build, Error> {
    pack_artifacts_as(name, elf, abi, directory, Version::LATEST)
}

/// As [`pack_artifacts`], for a version of the rules that may not be the latest.
pub fn pack_artifacts_as(
    name: &str,
    elf: &[u8],
    abi: Vec<alloy_json_abi::AbiItem<'static>>,
    directory: &Path,
    version: Version,
) -> Result<Build, Error> {
    if !alloy_json_abi::parser::is_valid_identifier(name) {
        return Err(Error::BadName(name.to_owned()));
    }
    let advice = || sizes::advice_for_any_language(elf);
    let bytecode = sizes::within_limits(name, version, pack_as(elf, version), advice)?;
    let artifact = artifacts::Artifact {
        name,
        elf,
        bytecode: &bytecode,
        abi: &abi.into(),
        docs: &interface::Docs::new(),
        storage_layout: serde_json::json!({ "storage": [], "types": {} }),
        storage_namespaces: None,
        compiler: serde_json::json!({}),
    };
    artifact.write(directory)?;
    Ok(Build {
        artifact_dir: directory.to_owned(),
        contracts: vec![ContractSize::of(name, &bytecode)],
        sources: BTreeMap::new(),
        advice: None,
    })
}
