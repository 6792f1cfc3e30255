//! The git repository and the commit that the command is being built from.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::watch;

/// Names the public repository, for a release that is built somewhere else.
const URL_VARIABLE: &str = "R55_GIT_URL";

#[derive(Default)]
pub(crate) struct Origin {
    pub(crate) url: Option<String>,
    /// Absent unless the embedded sources are exactly those of the commit.
    pub(crate) commit: Option<String>,
}

impl Origin {
    pub(crate) fn of(root: &Path, inputs: &[PathBuf]) -> Self {
        println!("cargo::rerun-if-env-changed={URL_VARIABLE}");
        // Otherwise git would describe some other repository that these files lie in.
        if !root.join(".git").exists() {
            return Self::default();
        }
        for file in ["HEAD", "logs/HEAD", "config"] {
            if let Some(path) = git(root, &["rev-parse", "--git-path", file]) {
                watch(&root.join(path));
            }
        }

        let mut status = vec!["status", "--porcelain", "--untracked-files=all", "--"];
        status.extend(inputs.iter().filter_map(|input| input.to_str()));
        let is_clean = git(root, &status).is_some_and(|changes| changes.is_empty());
        let given = env::var(URL_VARIABLE).ok().filter(|url| !url.is_empty());
        let url = given
            .or_else(|| cargo_install_url(root))
            .or_else(|| remote_url(root));
        Self {
            url: url.as_deref().map(without_credentials),
            commit: git(root, &["rev-parse", "HEAD"]).filter(|_| is_clean),
        }
    }
}

/// Cargo fetches into `git/db/<name>`, and builds in `git/checkouts/<name>/<commit>`. Only the
/// first records the URL, at the end of each line of `FETCH_HEAD`.
fn cargo_install_url(root: &Path) -> Option<String> {
    let root = root.canonicalize().ok()?;
    let checkouts = root.parent().filter(|_| root.join(".cargo-ok").exists())?;
    let database = checkouts.parent()?.with_file_name("db");
    let fetched = database.join(checkouts.file_name()?).join("FETCH_HEAD");
    let fetched = fs::read_to_string(fetched).ok()?;
    let mut words = fetched.lines().next()?.split_whitespace();
    words.rfind(|word| word.contains("://")).map(str::to_owned)
}

/// A clone of a local directory has no URL that would work for a teammate.
fn remote_url(root: &Path) -> Option<String> {
    let url = git(root, &["config", "remote.origin.url"])?;
    if url.contains("://") {
        return (!url.starts_with("file:")).then_some(url);
    }
    // Cargo does not read git's short form, `user@host:path`.
    let (host, path) = url.split_once(':')?;
    let is_host = host.len() > 1 && !host.contains('/');
    is_host.then(|| format!("ssh://{host}/{}", path.trim_start_matches('/')))
}

/// A token must not reach the binary or the manifests that it writes. SSH needs its user name.
fn without_credentials(url: &str) -> String {
    let Some((scheme, rest)) = url.split_once("://") else {
        return url.to_owned();
    };
    let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
    match authority.rsplit_once('@') {
        Some((user, host)) if scheme != "ssh" || user.contains(':') => {
            format!("{scheme}://{host}{path}")
        }
        _ => url.to_owned(),
    }
}

fn git(root: &Path, arguments: &[&str]) -> Option<String> {
    let mut git = Command::new("git");
    git.arg("--no-optional-locks").args(arguments);
    let output = git.current_dir(root).output().ok()?;
    let text = String::from_utf8(output.stdout).ok()?;
    output.status.success().then(|| text.trim().to_owned())
}
