//! Debian's Rust compiler, unpacked into the cache and given a RISC-V standard library.
//!
//! All work happens in `staging`. Its tree is renamed to `debian` as the last step, so a cache
//! has either a whole toolchain or none.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use super::compiler::{LIBRARY_PREFIXES, has_libraries, library_dir};
use super::{TARGET, Toolchain, ToolchainError};
use crate::files;
use crate::process;
use crate::progress::status;

const READY: &str = "debian";
const COMPILER_PACKAGES: [&str; 2] = ["rustc-web", "rust-web-src"];

/// The cached toolchain, unless it is absent or damaged.
pub(super) fn cached(cache: &Path) -> Option<Toolchain> {
    let toolchain = open(&cache.join(READY)).ok()?;
    has_libraries(&toolchain.sysroot).then_some(toolchain)
}

/// The caller has locked the cache.
pub(super) fn provision(cache: &Path) -> Result<Toolchain, ToolchainError> {
    let staging = cache.join("staging");
    let (apt, tree, project) = (
        staging.join("apt"),
        staging.join("tree"),
        staging.join("std"),
    );
    // Of an interrupted run only the downloads are kept, since apt checks those.
    files::remove(&tree)?;
    files::remove(&project)?;

    download(&apt)?;
    for archive in files::list(&apt.join("cache/archives")) {
        if archive
            .extension()
            .is_some_and(|extension| extension == "deb")
        {
            status(
                "Unpacking",
                archive.file_name().unwrap_or_default().display(),
            );
            process::output(Command::new("dpkg").arg("-x").arg(&archive).arg(&tree))?;
        }
    }
    build_standard_library(&open(&tree)?, &project)?;

    files::remove(&cache.join(READY))?;
    files::rename(&tree, &cache.join(READY))?;
    files::remove(&staging)?;
    cached(cache).ok_or(ToolchainError::Missing("the standard library"))
}

fn open(tree: &Path) -> Result<Toolchain, ToolchainError> {
    let lib = tree.join("usr/lib");
    let mut directories = files::list(&lib);
    let linker = directories
        .iter()
        .map(|llvm| llvm.join("bin/lld"))
        .find(|lld| lld.is_file());
    let linker = linker.ok_or(ToolchainError::Missing("the linker"))?;
    directories.retain(|directory| files::has_prefix(directory, env::consts::ARCH));
    directories.push(lib);
    Toolchain::new(tree.join("usr"), linker, env::join_paths(directories).ok())
}

/// Runs apt with a state of its own, so that it needs no privilege and leaves the system's alone.
fn apt(program: &str, state: &Path) -> Command {
    let mut command = Command::new(program);
    command
        .env("LC_ALL", "C")
        .arg("-c")
        .arg(state.join("apt.conf"));
    for (option, directory) in [("Dir::State::Lists=", "lists"), ("Dir::Cache=", "cache")] {
        let mut option = OsString::from(option);
        option.push(state.join(directory));
        command.arg("-o").arg(option);
    }
    command
}

fn download(state: &Path) -> Result<(), ToolchainError> {
    files::create_dir(&state.join("lists/partial"))?;
    files::create_dir(&state.join("cache/archives/partial"))?;
    files::write(&state.join("apt.conf"), include_str!("apt.conf"))?;
    let show = |line: String| {
        if let Some((_, item)) = line
            .strip_prefix("Get:")
            .and_then(|rest| rest.split_once(' '))
        {
            status("Downloading", item);
        }
    };
    process::stream(apt("apt-get", state).arg("update"), show)?;

    let dependencies = process::output(
        apt("apt-cache", state)
            .args(["depends", "--recurse", "--important"])
            .args(COMPILER_PACKAGES),
    )?;
    // Apt skips what the system has. That suits shared libraries, but the compiler's own parts
    // must be in our tree, so they are named and "reinstalled".
    let own_parts = dependencies
        .lines()
        .filter_map(|line| match line.strip_prefix("libllvm") {
            Some(version) => version
                .parse::<u32>()
                .ok()
                .map(|version| format!("lld-{version}")),
            None => line.starts_with("libstd-rust").then(|| line.to_owned()),
        });
    let mut install = apt("apt-get", state);
    install.args([
        "install",
        "--download-only",
        "--reinstall",
        "--yes",
        "--no-install-recommends",
    ]);
    process::stream(install.args(COMPILER_PACKAGES).args(own_parts), show)?;
    // Drops archives that an interrupted run left, and that Debian has replaced since.
    process::output(apt("apt-get", state).arg("autoclean"))?;
    Ok(())
}

fn build_standard_library(toolchain: &Toolchain, project: &Path) -> Result<(), ToolchainError> {
    status(
        "Building",
        format_args!("the standard library for {TARGET}"),
    );
    let manifest = project.join("Cargo.toml");
    files::write(
        &manifest,
        "[package]\nname = \"empty\"\nedition = \"2024\"\n[workspace]\n",
    )?;
    files::write(&project.join("src/lib.rs"), "#![no_std]\n")?;
    let flags = [
        "-Cembed-bitcode=yes",
        "-Cdebuginfo=line-tables-only",
        "-Zforce-unstable-if-unmarked",
    ];
    let target_dir = project.join("target");
    let mut cargo = toolchain.cargo_build(&target_dir, &flags.map(String::from))?;
    cargo
        .args([
            "--release",
            "-Zbuild-std=core,alloc",
            "-Zbuild-std-features=compiler-builtins-mem",
        ])
        .arg("--manifest-path")
        .arg(manifest)
        .env("RUSTC_BOOTSTRAP", "1");
    process::stream(&mut cargo, drop)?;

    let destination = library_dir(&toolchain.sysroot);
    files::create_dir(&destination)?;
    for file in files::list(&target_dir.join(TARGET).join("release/deps")) {
        if LIBRARY_PREFIXES
            .iter()
            .any(|prefix| files::has_prefix(&file, prefix))
        {
            let copy = destination.join(file.file_name().unwrap_or_default());
            fs::copy(&file, &copy).map_err(files::at(&copy))?;
        }
    }
    Ok(())
}
