//! Where the compiled contracts of each language are.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, PoisonError};

use r55_compile::{Build, BuildOptions, Error};

const WORKSPACE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../Cargo.toml");
const TEST_CONTRACTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/contracts/Cargo.toml");
const LARGE_CONTRACTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/large/Cargo.toml");

/// Builds the examples, as `cargo compile` does.
pub fn build_examples() -> Result<Build, Error> {
    r55_compile::build(&BuildOptions::new(WORKSPACE))
}

/// The artifacts of the examples and of the test contracts, which the first call builds.
///
/// # Panics
///
/// If they do not build.
pub fn rust_artifacts() -> &'static Path {
    builds()[0].artifact_dir()
}

/// The names of those contracts. Their directory may also hold what other tests have built.
pub fn rust_contracts() -> impl Iterator<Item = &'static str> {
    let contracts = builds().iter().flat_map(Build::contracts);
    contracts.map(|contract| contract.name.as_str())
}

fn builds() -> &'static [Build] {
    // A failure is kept too, so that each test shows it and none builds again.
    static BUILDS: LazyLock<Result<Vec<Build>, String>> = LazyLock::new(|| {
        let manifests = [WORKSPACE, TEST_CONTRACTS, LARGE_CONTRACTS].iter();
        let builds = manifests.map(|manifest| r55_compile::build(&BuildOptions::new(manifest)));
        builds
            .collect::<Result<_, _>>()
            .map_err(|error| error.to_string())
    });
    match &*BUILDS {
        Ok(builds) => builds,
        Err(error) => panic!("the contracts do not build: {error}"),
    }
}

/// The artifacts of one package under `tests/library/`, which the first call for it builds.
///
/// # Panics
///
/// If it does not build.
pub fn library_artifacts(package: &'static str) -> PathBuf {
    static BUILDS: Mutex<BTreeMap<&str, Result<Build, String>>> = Mutex::new(BTreeMap::new());
    let mut builds = BUILDS.lock().unwrap_or_else(PoisonError::into_inner);
    let build = builds.entry(package).or_insert_with(|| {
        let manifest = format!(
            "{}/library/{package}/Cargo.toml",
            env!("CARGO_MANIFEST_DIR")
        );
        r55_compile::build(&BuildOptions::new(manifest)).map_err(|error| error.to_string())
    });
    match build {
        Ok(build) => build.artifact_dir().to_owned(),
        Err(error) => panic!("the contracts do not build: {error}"),
    }
}

/// The committed output of solc.
pub fn solidity_artifacts() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/solidity/out"))
}
