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
mod cfg;
mod contract_id;
mod dependency_path;
mod describe;
mod error;
mod failure;
mod files;
mod fitting;
mod flow;
mod ignored_flags;
mod instructions;
mod interface;
mod layout;
mod libraries;
mod library_panics;
mod link;
mod lock;
mod manifest;
mod object_file;
mod options;
mod origin;
mod outcome;
mod pack;
mod panic_check;
mod panics;
mod part;
mod parts;
mod process;
mod progress;
mod raisers;
mod settings;
mod sizes;
mod source_paths;
mod survey;
mod test_options;
mod toolchain;
mod tuning;
#[doc(hidden)]
pub mod unstable;
mod workspace;

use std::collections::BTreeMap;
use std::path::Path;

pub use alloy_json_abi;
#[doc(hidden)]
pub use arguments::BuildArguments;
pub use bytecode::Bytecode;
pub use describe::DescribeError;
pub use error::Error;
pub use eth_riscv_vm::Version;
pub use files::FileError;
pub use options::BuildOptions;
pub use outcome::Build;
pub use pack::{PackError, pack, pack_as};
pub use part::Part;
pub use process::CommandError;
pub use sizes::ContractSize;
pub use toolchain::ToolchainError;

/// The linker script that puts a contract where the machine expects it.
pub const LINKER_SCRIPT: &str = include_str!("../r55.ld");

/// Builds contracts, along with those that they deploy, and writes their artifacts.
///
/// Progress and warnings go to standard error. Threads and processes may call this at once, also
/// from inside `cargo test`. When a contract fails to build, no artifact changes.
///
/// # Errors
///
/// If the manifest or its settings are wrong, the selection holds no contract, there is no compiler
/// and none can be fetched, cargo or the linker fails, a contract is over a limit, or a file cannot
/// be written. [`Error`] has a variant for each cause.
pub fn build(options: &BuildOptions) -> Result<Build, Error> {
    let mut options = options.clone();
    options.offline |= toolchain::offline_by_environment();
    let workspace = workspace::Workspace::load(&options.manifest_path, &options.packages)?;
    let toolchain = toolchain::find_or_fetch(options.offline)?;
    ignored_flags::warn(&workspace, &toolchain);
    let _lock = lock::Lock::take(&workspace.work_dir())?;
    let mut audit = audit::Audit::default();
    let (contracts, sources) = builder::build_all(&workspace, &toolchain, &options, &mut audit)?;
    panic_check::once(&toolchain, &workspace.work_dir())?;
    artifacts::publish(&workspace, &toolchain, &options, &contracts)?;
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

/// [`build`]s for the running test, with the flags of `r55 build` that are in `R55_BUILD_FLAGS`.
/// Without that variable, the package under test gets the features that the test was built with.
///
/// # Errors
///
/// As [`build`], and if `R55_BUILD_FLAGS` is malformed.
#[doc(hidden)]
pub fn build_for_test(manifest: &Path) -> Result<Build, Error> {
    if let Some(options) = test_options::from_environment(manifest)? {
        return build(&options);
    }
    let options = test_options::like_running_test(manifest);
    match build(&options) {
        // Host code in the same run of cargo may have turned on a feature that is only for the host.
        Err(Error::NeedsStd { .. }) if options.chooses_features() => {
            let build = build(&BuildOptions::new(manifest))?;
            test_options::note_defaults("a feature of this test needs `std`");
            Ok(build)
        }
        outcome => outcome,
    }
}

/// [`pack`]s an ELF file, and writes the artifacts of the contract `name` to `directory`.
///
/// # Errors
///
/// If `name` is not an identifier, the file cannot be packed or is over a limit, or an artifact
/// cannot be written. It never replaces a file that R55 did not write.
pub fn pack_artifacts(
    name: &str,
    elf: &[u8],
    abi: Vec<alloy_json_abi::AbiItem<'static>>,
    directory: &Path,
) -> Result<Build, Error> {
    pack_artifacts_as(name, elf, abi, directory, Version::LATEST)
}

/// As [`pack_artifacts`], for a version of the rules that may not be the latest.
///
/// # Errors
///
/// As [`pack_artifacts`].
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
