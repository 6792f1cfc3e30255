//! A copy of the SDK inside a project, and how to replace it without losing the user's edits.
//!
//! A copy lists the checksum that each file had when r55 wrote it. A file that no longer has its
//! checksum was edited.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{fs, io};

use alloy_primitives::hex;
use anyhow::Context;
use sha2::{Digest, Sha256};
use walkdir::WalkDir;

use super::changes::{Change, Edit};
use super::{history, sdk};

pub(super) const FOLDER: &str = "r55-sdk";
pub(super) const CHECKSUMS: &str = "r55-sdk.sha256";

/// What cargo and git keep in a copy.
const NOT_OURS: [&str; 3] = [".git", "Cargo.lock", "target"];

/// The first release wrote no checksums. These are the ones of the files that it wrote.
const FIRST_RELEASE: &str = include_str!("first_release.sha256");

/// A clone or a submodule of R55 is no copy, whatever its name.
pub(super) fn is_copy(folder: &Path) -> bool {
    folder.join(CHECKSUMS).is_file() || folder.ends_with(FOLDER) && !folder.join("r55-cli").exists()
}

/// Whether this command wrote the copy. Edits since then do not count.
pub(super) fn is_current(folder: &Path) -> bool {
    let listed = fs::read_to_string(folder.join(CHECKSUMS));
    listed.is_ok_and(|listed| listed.lines().eq(checksums().lines()))
}

/// The list for this command's SDK, in the format of `sha256sum`.
pub(super) fn checksums() -> String {
    let line = |(path, text): &(&str, &str)| format!("{}  {path}\n", checksum(text.as_bytes()));
    sdk::FILES.iter().map(line).collect()
}

/// Git may check files out with CRLF, which is no edit.
fn checksum(contents: &[u8]) -> String {
    let text = String::from_utf8_lossy(contents).replace("\r\n", "\n");
    hex::encode(Sha256::digest(text))
}

/// The changes that make the copy this command's SDK.
pub(super) fn update(folder: &Path) -> anyhow::Result<Vec<Change>> {
    plan(folder, Some(sdk::FILES.iter().copied().collect()))
}

/// The changes that delete the copy.
pub(super) fn remove(folder: &Path) -> anyhow::Result<Vec<Change>> {
    plan(folder, None)
}

/// Whether the folder is still there once the copy has been deleted from it.
pub(super) fn outlives_removal(folder: &Path) -> bool {
    folder.is_symlink() || NOT_OURS.iter().any(|name| folder.join(name).exists())
}

fn plan(folder: &Path, wanted: Option<BTreeMap<&str, &str>>) -> anyhow::Result<Vec<Change>> {
    let listed = read(&folder.join(CHECKSUMS))?;
    let list = listed.as_deref().map(String::from_utf8_lossy);
    let lines = list.as_deref().unwrap_or(FIRST_RELEASE).lines();
    let originals = lines.filter_map(|line| line.split_once("  "));
    let originals = BTreeMap::from_iter(originals.map(|(checksum, path)| (path, checksum)));

    let mut paths = files_in(folder)?;
    paths.extend(wanted.iter().flatten().map(|(path, _)| PathBuf::from(path)));
    let mut changes = Vec::new();
    for path in paths {
        let name = path.to_string_lossy().replace('\\', "/");
        let original = originals.get(&*name).copied();
        let new = wanted.as_ref().and_then(|files| files.get(&*name).copied());
        let is_users_own = wanted.is_some() && original.is_none() && new.is_none();
        if !is_users_own {
            changes.extend(plan_file(folder.join(path), original, new)?);
        }
    }

    // Last, so that an upgrade that was interrupted can be run again.
    let new_list = wanted.map(|_| checksums());
    let is_stale = match &new_list {
        Some(_) => !is_current(folder),
        None => listed.is_some(),
    };
    if is_stale {
        changes.push(Change::new(folder.join(CHECKSUMS), listed, new_list));
    }
    Ok(changes)
}

/// Decides on one file, from its checksum in the old SDK and its text in the new one.
fn plan_file(
    path: PathBuf,
    original: Option<&str>,
    new: Option<&str>,
) -> anyhow::Result<Option<Change>> {
    let current = read(&path)?;
    let current_checksum = current.as_deref().map(checksum);
    let new_checksum = new.map(|text| checksum(text.as_bytes()));
    if current_checksum == new_checksum {
        return Ok(None);
    }
    let is_edited = current.is_some() && current_checksum.as_deref() != original;
    let mut change = Change::new(path, current, new.map(str::to_owned));
    if is_edited && new.is_some() && new_checksum.as_deref() == original {
        change.edit = Some(Edit::Kept);
    } else if is_edited {
        change.edit = Some(Edit::Conflicting);
        if let Some(merged) = original.and_then(|original| merge(&change, original)) {
            (change.edit, change.after) = (Some(Edit::Merged), Some(merged));
        }
    }
    Ok(Some(change))
}

fn merge(change: &Change, original_checksum: &str) -> Option<String> {
    let edited = str::from_utf8(change.before.as_deref()?).ok()?;
    let new = change.after.as_deref()?;
    let original = history::versions(&change.path)
        .find(|text| checksum(text.as_bytes()) == original_checksum)?;
    let [original, edited] = [&original, edited].map(|text| text.replace("\r\n", "\n"));
    diffy::merge(&original, &edited, new).ok()
}

/// Leaves out what cargo, git and r55 themselves keep in the folder.
fn files_in(folder: &Path) -> anyhow::Result<BTreeSet<PathBuf>> {
    let mut files = BTreeSet::new();
    if !folder.exists() {
        return Ok(files);
    }
    let generated = Vec::from_iter(
        NOT_OURS
            .iter()
            .chain([&CHECKSUMS])
            .map(|name| folder.join(name)),
    );
    let walk = WalkDir::new(folder).into_iter();
    for entry in walk.filter_entry(|entry| !generated.iter().any(|path| path == entry.path())) {
        let path = entry?.into_path();
        if path.is_file() {
            files.insert(path.strip_prefix(folder)?.to_owned());
        }
    }
    Ok(files)
}

fn read(path: &Path) -> anyhow::Result<Option<Vec<u8>>> {
    match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        read => {
            Ok(Some(read.with_context(|| {
                format!("cannot read {}", path.display())
            })?))
        }
    }
}
