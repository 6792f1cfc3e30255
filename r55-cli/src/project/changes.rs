//! One file's part in an upgrade: showing it, and carrying it out.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{fs, process};

pub(super) struct Change {
    pub(super) path: PathBuf,
    /// Absent if the file is new.
    pub(super) before: Option<Vec<u8>>,
    /// Absent if the file is to be deleted.
    pub(super) after: Option<String>,
    pub(super) edit: Option<Edit>,
}

/// What becomes of the user's edit to a vendored file.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Edit {
    /// The SDK did not change the file, so it is left alone.
    Kept,
    /// `after` holds both the edit and the SDK's change.
    Merged,
    /// `after` does not hold the edit.
    Conflicting,
}

impl Change {
    pub(super) fn new(path: PathBuf, before: Option<Vec<u8>>, after: Option<String>) -> Self {
        Self {
            path,
            before,
            after,
            edit: None,
        }
    }

    pub(super) fn name(&self, root: &Path) -> &Path {
        self.path.strip_prefix(root).unwrap_or(&self.path)
    }

    pub(super) fn summary(&self, root: &Path) -> String {
        let (action, remark) = match (self.edit, &self.before, &self.after) {
            (Some(Edit::Kept), ..) => ("keep", " (you edited it, and the SDK did not change it)"),
            (Some(Edit::Merged), ..) => ("merge", " (your edit, with the SDK's change)"),
            (Some(Edit::Conflicting), ..) => ("conflict", " (your edit cannot be carried over)"),
            (None, None, _) => ("add", ""),
            (None, _, None) => ("delete", ""),
            (None, ..) => ("update", ""),
        };
        format!("{action:>8} {}{remark}", self.name(root).display())
    }

    pub(super) fn diff(&self, root: &Path) -> String {
        let before = String::from_utf8_lossy(self.before.as_deref().unwrap_or_default());
        let after = self.after.as_deref().unwrap_or_default();
        let [before, after] = [&before, after].map(|text| text.replace("\r\n", "\n"));
        let name = self.name(root).display().to_string();
        let mut options = diffy::DiffOptions::new();
        options.set_original_filename(name.clone());
        options.set_modified_filename(name).set_context_len(1);
        let patch = options.create_patch(&before, &after).to_string();
        patch.trim_end().replace('\t', "    ")
    }

    pub(super) fn apply(&self) -> io::Result<()> {
        match (&self.after, self.edit) {
            (_, Some(Edit::Kept)) => Ok(()),
            (Some(text), _) => write_whole(&self.path, text.as_bytes()),
            (None, _) => delete(&self.path),
        }
    }
}

/// By a rename, so that a full disk cannot leave half a file. Links and permissions stay.
pub(super) fn write_whole(path: &Path, contents: &[u8]) -> io::Result<()> {
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let temporary = path.with_added_extension(format!("{}.tmp", process::id()));
    let mut file = fs::File::create_new(&temporary)?;
    let written = file.write_all(contents).and_then(|()| {
        if let Ok(old) = fs::metadata(&path) {
            file.set_permissions(old.permissions())?;
        }
        fs::rename(&temporary, &path)
    });
    written.inspect_err(|_| drop(fs::remove_file(&temporary)))
}

/// Also deletes the folders that this leaves empty.
fn delete(path: &Path) -> io::Result<()> {
    fs::remove_file(path)?;
    for folder in path.ancestors().skip(1) {
        if fs::remove_dir(folder).is_err() {
            break;
        }
    }
    Ok(())
}
