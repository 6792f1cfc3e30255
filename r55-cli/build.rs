//! Embeds the crates that `r55 new` writes into a project.
//!
//! `embedded/` holds links into the workspace, which `cargo package` turns into copies. Manifests
//! there end in `.in`, or cargo would leave their directories out as other packages.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};
use toml::{Table, Value};

const ROOT: &str = "embedded";

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed={ROOT}");
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(ROOT)
        .follow_links(true)
        .sort_by_file_name()
    {
        let entry = entry?;
        if entry.file_type().is_dir() {
            continue;
        }
        let path = entry.path().strip_prefix(ROOT)?.to_string_lossy();
        let path = path.trim_end_matches(".in").to_owned();
        let text = read(entry.path())?;
        let text = match path.as_str() {
            "Cargo.lock" => continue,
            "Cargo.toml" => workspace_manifest(&text)?,
            path if path.ends_with("/Cargo.toml") => crate_manifest(&text)?,
            _ => text,
        };
        files.push((path, text));
    }

    let out = PathBuf::from(env::var_os("OUT_DIR").context("cargo sets OUT_DIR")?);
    fs::write(out.join("sdk_files.rs"), format!("&{files:?}"))?;
    let lock = lock_file(&read(&Path::new(ROOT).join("Cargo.lock.in"))?)?;
    Ok(fs::write(out.join("project.lock"), lock)?)
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

fn is_embedded(name: &str) -> bool {
    Path::new(ROOT).join(name).is_dir()
}

/// Only what the embedded crates inherit.
fn workspace_manifest(text: &str) -> Result<String> {
    let mut manifest: Table = text
        .parse()
        .context("embedded/ needs a checkout that has symbolic links")?;
    manifest.retain(|key, _| key == "workspace");
    let workspace = manifest["workspace"].as_table_mut();
    let workspace = workspace.context("no [workspace]")?;
    workspace.retain(|key, _| !matches!(key, "default-members" | "exclude"));
    let members = workspace["members"].as_array_mut().context("no members")?;
    members.retain(|member| member.as_str().is_some_and(is_embedded));
    let dependencies = workspace["dependencies"].as_table_mut();
    let dependencies = dependencies.context("no [workspace.dependencies]")?;
    dependencies.retain(|name, entry| entry.get("path").is_none() || is_embedded(name));
    Ok(manifest.to_string())
}

/// The crates' own tests stay behind.
fn crate_manifest(text: &str) -> Result<String> {
    let mut manifest: Table = text.parse()?;
    manifest.retain(|key, _| !matches!(key, "dev-dependencies" | "test" | "bench" | "example"));
    Ok(manifest.to_string())
}

/// The tested versions. Cargo drops those that a project does not use when it first builds.
fn lock_file(text: &str) -> Result<String> {
    let mut lock: Table = text.parse()?;
    let packages = lock["package"].as_array_mut().context("no [[package]]")?;
    packages.retain(|package| {
        let name = package.get("name").and_then(Value::as_str);
        package.get("source").is_some() || name.is_some_and(is_embedded)
    });
    Ok(lock.to_string())
}
