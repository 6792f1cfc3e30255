//! Adding the target with rustup, which waits for minutes where the network drops its packets.

use std::path::Path;
use std::process::Command;
use std::thread::sleep;
use std::time::{Duration, Instant};
use std::{env, fs};

use super::compiler::{library_dir, own_sysroot};
use super::{TARGET, Toolchain, ToolchainError, path_from};
use crate::{files, process};

/// Gives up once rustup has written nothing for `stall_limit`, however long it takes in all.
pub(super) fn add_target(stall_limit: Duration) -> Result<Toolchain, ToolchainError> {
    remove_leftovers(&own_sysroot()?)?;
    let home = path_from("RUSTUP_HOME").or_else(|| Some(env::home_dir()?.join(".rustup")));
    let home = home.unwrap_or_default();
    let written = || size(&home.join("downloads")) + size(&home.join("tmp"));

    let mut command = Command::new("rustup");
    command.args(["target", "add", TARGET]);
    let mut child = process::spawn(&mut command)?;
    let (mut bytes, mut last_progress) = (written(), Instant::now());
    let status = loop {
        let ended = child
            .try_wait()
            .map_err(|cause| process::cannot_start(&command, cause))?;
        if let Some(status) = ended {
            break status;
        }
        sleep(Duration::from_millis(100));
        let now = written();
        if now != bytes {
            (bytes, last_progress) = (now, Instant::now());
        } else if last_progress.elapsed() > stall_limit {
            // Either call fails only if rustup has just ended by itself.
            let _ = child.kill().and_then(|()| child.wait());
            return Err(ToolchainError::Stalled(stall_limit));
        }
    };
    process::check(&command, status, "")?;
    Toolchain::installed()?.ok_or(ToolchainError::Missing("the target"))
}

/// Rustup records a target last, and refuses to overwrite the files that a killed run left.
/// A target that it has recorded, and a compiler that it does not manage, are left alone.
fn remove_leftovers(sysroot: &Path) -> Result<(), files::FileError> {
    let rustlib = sysroot.join("lib/rustlib");
    let record = fs::read_to_string(rustlib.join("multirust-config.toml"));
    if record.is_ok_and(|record| !record.contains(TARGET)) {
        files::remove(&library_dir(sysroot))?;
        files::remove(&rustlib.join(format!("manifest-rust-std-{TARGET}")))?;
    }
    Ok(())
}

fn size(path: &Path) -> u64 {
    match path.symlink_metadata() {
        Ok(metadata) if metadata.is_dir() => {
            files::list(path).iter().map(|entry| size(entry)).sum()
        }
        Ok(metadata) => metadata.len(),
        Err(_) => 0,
    }
}
