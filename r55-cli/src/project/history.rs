//! A file's earlier versions in the project's git repository, for a three-way merge.

use std::path::Path;
use std::process::Command;

/// Newest first. There are none if git is missing or does not track the file.
pub(super) fn versions(path: &Path) -> impl Iterator<Item = String> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let commits = git(path, &["rev-list", "HEAD", "--", &name]).unwrap_or_default();
    let objects = Vec::from_iter(commits.lines().map(|commit| format!("{commit}:./{name}")));
    let objects = objects.into_iter();
    objects.filter_map(move |object| git(path, &["cat-file", "blob", &object]))
}

fn git(beside: &Path, arguments: &[&str]) -> Option<String> {
    let mut git = Command::new("git");
    let output = git.args(arguments).current_dir(beside.parent()?).output();
    let output = output.ok().filter(|output| output.status.success())?;
    String::from_utf8(output.stdout).ok()
}
