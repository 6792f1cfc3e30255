//! The crates that a project needs, cut down to what builds them.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use toml::{Table, Value};
use walkdir::{DirEntry, WalkDir};

const CRATES: [&str; 9] = [
    "contract-derive",
    "eth-riscv-runtime",
    "eth-riscv-syscalls",
    "eth-riscv-vm",
    "r55",
    "r55-compile",
    "r55-components",
    "r55-debug",
    "r55-test",
];

/// What a crate's folder may hold that its build does not need.
const LEFT_OUT: [&str; 6] = [
    "README.md",
    "benches",
    "examples",
    "proptest-regressions",
    "target",
    "tests",
];

pub(crate) struct Sources {
    /// Each file's path in a vendored copy, and its text.
    pub(crate) files: Vec<(String, String)>,
    pub(crate) lock_file: String,
    /// The files and folders that were read, relative to the root.
    pub(crate) inputs: Vec<PathBuf>,
}

impl Sources {
    pub(crate) fn read(root: &Path) -> Result<Self> {
        let mut files = Vec::new();
        let mut inputs = vec![PathBuf::from("Cargo.lock")];
        for top in ["Cargo.toml", "LICENSE-APACHE", "LICENSE-MIT"] {
            let text = read(&root.join(top))?;
            let text = match top {
                "Cargo.toml" => workspace_manifest(&text)?,
                _ => text,
            };
            files.push((top.to_owned(), text));
            inputs.push(top.into());
        }
        for name in CRATES {
            let walk = WalkDir::new(root.join(name)).sort_by_file_name();
            for entry in walk.into_iter().filter_entry(is_needed) {
                let entry = entry?;
                let path = entry.path().strip_prefix(root)?;
                if entry.depth() == 1 {
                    inputs.push(path.to_owned());
                }
                if !entry.file_type().is_dir() {
                    files.push(crate_file(path, read(entry.path())?)?);
                }
            }
        }
        Ok(Self {
            files,
            lock_file: lock_file(&read(&root.join("Cargo.lock"))?)?,
            inputs,
        })
    }
}

fn is_needed(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    let is_left_out = entry.depth() == 1 && LEFT_OUT.contains(&&*name);
    !is_left_out && !name.starts_with('.')
}

fn crate_file(path: &Path, text: String) -> Result<(String, String)> {
    let path = path.to_string_lossy().replace('\\', "/");
    let path = path.replace("/Cargo.toml.in", "/Cargo.toml");
    match path.ends_with("/Cargo.toml") {
        true => Ok((path, crate_manifest(&text)?)),
        false => Ok((path, text)),
    }
}

/// In a package, cargo's own files end in `.in`, or it would leave their folders out.
fn read(path: &Path) -> Result<String> {
    let text = fs::read_to_string(path)
        .or_else(|error| fs::read_to_string(path.with_added_extension("in")).or(Err(error)))
        .with_context(|| format!("cannot read {}", path.display()))?;
    Ok(text.replace("\r\n", "\n"))
}

fn is_embedded(name: &str) -> bool {
    CRATES.contains(&name)
}

/// Only what the embedded crates inherit.
fn workspace_manifest(text: &str) -> Result<String> {
    let mut manifest: Table = text.parse()?;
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
    if let Some(package) = manifest.get_mut("package").and_then(Value::as_table_mut) {
        package.remove("readme");
    }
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
