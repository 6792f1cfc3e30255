//! The one reader of users' files, however they were saved.

pub(crate) mod abi;
pub(crate) mod code;
pub(crate) mod text;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, ensure};

/// The most that an artifact, an ABI or code may take, in MiB.
pub(crate) const MAX_MIB: u64 = 16;

/// Reads a file, or standard input for `-`, and names it in every error.
pub(crate) fn read<T>(
    path: &Path,
    max_mib: u64,
    parse: impl FnOnce(Vec<u8>) -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    let (name, bytes) = if path == "-" {
        ("standard input".into(), at_most(max_mib, io::stdin()))
    } else {
        let file = File::open(path).map_err(anyhow::Error::from);
        (
            path.to_string_lossy(),
            file.and_then(|file| {
                check_size(max_mib, file.metadata()?.len())?;
                at_most(max_mib, file)
            }),
        )
    };
    bytes.and_then(parse).with_context(|| name.into_owned())
}

/// Stops reading at the limit, so that an endless source is refused too.
pub(crate) fn at_most(max_mib: u64, source: impl Read) -> anyhow::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take((max_mib << 20) + 1).read_to_end(&mut bytes)?;
    check_size(max_mib, bytes.len() as u64)?;
    Ok(bytes)
}

fn check_size(max_mib: u64, len: u64) -> anyhow::Result<()> {
    ensure!(
        len <= max_mib << 20,
        "larger than the limit of {max_mib} MiB"
    );
    Ok(())
}
