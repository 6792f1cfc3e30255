//! Finding, or else fetching, a Rust compiler that builds for RISC-V.

mod compiler;
mod debian;
mod rustup;

use std::env;
use std::path::PathBuf;
use std::time::Duration;

pub(crate) use compiler::{Toolchain, cargo};

use crate::files::FileError;
use crate::lock::Lock;
use crate::process::CommandError;
use crate::progress::status;

pub(crate) const TARGET: &str = "riscv64imac-unknown-none-elf";

/// Why there is no compiler for contracts.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ToolchainError {
    /// The target is missing, and downloads are forbidden.
    #[error(
        "Rust's {TARGET} target is not installed, and downloads are forbidden\n\
         help: run `rustup target add {TARGET}`, or build once without --offline, R55_OFFLINE \
         and CARGO_NET_OFFLINE"
    )]
    Offline,
    /// Every way to fetch the target failed.
    #[error(
        "cannot get Rust's {TARGET} target\nfrom rustup: {rustup}\nfrom Debian: {debian}\n\
         help: install rustup and run `rustup target add {TARGET}`; or copy the `debian` \
         directory from the R55 cache of a machine like this one into {}", cache.display()
    )]
    Unavailable {
        /// What went wrong with rustup.
        rustup: Box<Self>,
        /// What went wrong with Debian's packages.
        debian: Box<Self>,
        /// The cache directory.
        cache: PathBuf,
    },
    /// A download made no progress.
    #[error("no progress for {} s (R55_STALL_SECONDS sets the limit)", .0.as_secs())]
    Stalled(Duration),
    /// A tool reported success, and yet something is missing.
    #[error("{0} is still missing")]
    Missing(&'static str),
    /// `R55_STALL_SECONDS` is malformed.
    #[error("R55_STALL_SECONDS must be a whole number of seconds, not {0:?}")]
    BadStallLimit(String),
    /// There is no place for the cache.
    #[error("there is no home directory to keep a compiler in\nhelp: set R55_CACHE_DIR")]
    NoCacheDirectory,
    /// A tool failed.
    #[error(transparent)]
    Command(#[from] CommandError),
    /// The cache could not be written.
    #[error(transparent)]
    File(#[from] FileError),
}

/// Whether the environment forbids downloads.
pub(crate) fn offline_by_environment() -> bool {
    ["R55_OFFLINE", "CARGO_NET_OFFLINE"]
        .into_iter()
        .filter_map(env::var_os)
        .any(|value| {
            !["", "0", "false"]
                .iter()
                .any(|off| value.eq_ignore_ascii_case(off))
        })
}

pub(crate) fn find_or_fetch(offline: bool) -> Result<Toolchain, ToolchainError> {
    if let Some(toolchain) = find()? {
        return Ok(toolchain);
    }
    if offline {
        return Err(ToolchainError::Offline);
    }
    let stall_limit = stall_limit()?;
    let cache = cache_directory()?;
    let _lock = Lock::take(&cache)?;
    // Whoever held the lock before us was fetching the same thing.
    if let Some(toolchain) = find()? {
        return Ok(toolchain);
    }

    status("Adding", format_args!("the {TARGET} target with rustup"));
    let rustup = match rustup::add_target(stall_limit) {
        Ok(toolchain) => return Ok(toolchain),
        Err(error) => Box::new(error),
    };
    status("Skipping", format_args!("rustup: {rustup}"));
    status(
        "Fetching",
        format_args!(
            "Debian's Rust compiler into {} (once; no system package changes)",
            cache.display()
        ),
    );
    debian::provision(&cache).map_err(|error| ToolchainError::Unavailable {
        rustup,
        debian: Box::new(error),
        cache,
    })
}

/// Debian's compiler, whether or not there is another.
pub(crate) fn debians(offline: bool) -> Result<Toolchain, ToolchainError> {
    let cache = cache_directory()?;
    let _lock = Lock::take(&cache)?;
    match debian::cached(&cache) {
        Some(toolchain) => Ok(toolchain),
        None if offline => Err(ToolchainError::Offline),
        None => debian::provision(&cache),
    }
}

fn find() -> Result<Option<Toolchain>, ToolchainError> {
    match Toolchain::installed()? {
        Some(toolchain) => Ok(Some(toolchain)),
        None => Ok(cache_directory()
            .ok()
            .and_then(|cache| debian::cached(&cache))),
    }
}

fn path_from(variable: &str) -> Option<PathBuf> {
    std::path::absolute(env::var_os(variable)?).ok()
}

pub(crate) fn cache_directory() -> Result<PathBuf, ToolchainError> {
    let user_cache =
        || path_from("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")));
    path_from("R55_CACHE_DIR")
        .or_else(|| Some(user_cache()?.join("r55")))
        .ok_or(ToolchainError::NoCacheDirectory)
}

fn stall_limit() -> Result<Duration, ToolchainError> {
    let seconds = match env::var("R55_STALL_SECONDS") {
        Ok(text) => text
            .trim()
            .parse()
            .map_err(|_| ToolchainError::BadStallLimit(text))?,
        Err(_) => 20,
    };
    Ok(Duration::from_secs(seconds))
}
