//! Embeds the SDK that `r55 new --vendor` copies, and records where cargo can fetch the same one.

mod origin;
mod sources;

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};

use origin::Origin;
use sources::Sources;

/// A packaged crate has no workspace around it, so scripts/package.sh puts the SDK here.
const PACKAGED_SDK: &str = "embedded";

fn main() -> Result<()> {
    let is_packaged = Path::new(PACKAGED_SDK).is_dir();
    let root = Path::new(if is_packaged { PACKAGED_SDK } else { ".." });
    let sources = Sources::read(root)?;
    let origin = match is_packaged {
        true => Origin::default(),
        false => Origin::of(root, &sources.inputs),
    };
    for input in &sources.inputs {
        watch(&root.join(input));
    }

    let Origin { url, commit } = origin;
    let constants = format!(
        "pub(super) const FILES: &[(&str, &str)] = &{:?};
        pub(super) const LOCK_FILE: &str = {:?};
        pub(super) const URL: Option<&str> = {url:?};
        pub(super) const COMMIT: Option<&str> = {commit:?};
        pub(super) const IS_PACKAGED: bool = {is_packaged};",
        sources.files, sources.lock_file
    );
    let out = PathBuf::from(env::var_os("OUT_DIR").context("cargo sets OUT_DIR")?);
    Ok(fs::write(out.join("sdk.rs"), constants)?)
}

/// Cargo would run this script on every build for a path that does not exist.
fn watch(path: &Path) {
    if path.exists() {
        println!("cargo::rerun-if-changed={}", path.display());
    }
}
