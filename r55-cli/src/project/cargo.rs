//! What cargo does for `r55 new` and `r55 upgrade`.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, bail, ensure};
use toml_edit::{DocumentMut, Value};

/// It has no dependencies, so resolving it needs no registry.
const SMALLEST_CRATE: &str = "eth-riscv-syscalls";

/// Brings a revision of the SDK into cargo's cache, and gives the full hash of its commit.
pub(super) fn fetch(url: &str, revision: &str) -> anyhow::Result<String> {
    ensure!(
        url.contains("://"),
        "{url:?} is not a URL such as https://host/r55, ssh://git@host/r55 or file:///path/to/r55"
    );
    ensure!(
        !has_credentials(url),
        "the URL has a password or a token, which would be written to Cargo.toml; leave it out, \
         and let git's credential helper supply it"
    );
    let probe = tempfile::tempdir().context("cannot create a temporary directory")?;
    let manifest = format!(
        "package = {{ name = 'probe', edition = '2024' }}
        lib.path = 'lib.rs'
        dependencies.{SMALLEST_CRATE} = {{ git = {}, rev = {} }}
        [workspace]",
        Value::from(url),
        Value::from(revision)
    );
    fs::write(probe.path().join("Cargo.toml"), manifest)?;
    if is_commit_hash(revision) {
        resolve(probe.path())?;
    } else {
        // A tag or a branch may have moved since cargo cached it.
        update(probe.path(), &[])?;
    }
    locked_commit(probe.path(), SMALLEST_CRATE).context("cargo locked no commit")
}

pub(super) fn is_commit_hash(revision: &str) -> bool {
    revision.len() == 40 && revision.chars().all(|it| it.is_ascii_hexdigit())
}

/// SSH's user name is no secret.
fn has_credentials(url: &str) -> bool {
    let (scheme, rest) = url.split_once("://").unwrap_or_default();
    let authority = rest.split('/').next().unwrap_or_default();
    let user = authority.rsplit_once('@').map(|(user, _)| user);
    user.is_some_and(|user| scheme != "ssh" || user.contains(':'))
}

/// Makes a workspace's `Cargo.lock` agree with its manifests, and keeps the versions that still do.
/// Gives cargo's account of what changed.
pub(super) fn resolve(root: &Path) -> anyhow::Result<String> {
    update(root, &["--offline"]).or_else(|_| update(root, &[]))
}

fn update(root: &Path, flags: &[&str]) -> anyhow::Result<String> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.args(["update", "--workspace", "--color=never"]);
    // With no network, give up in seconds.
    cargo.args(["--config=net.retry=0", "--config=http.timeout=15"]);
    cargo.arg("--manifest-path").arg(root.join("Cargo.toml"));
    let output = cargo.args(flags).output().context("cannot run cargo")?;
    let said = String::from_utf8_lossy(&output.stderr);
    if !output.status.success() {
        let last_cause = said.rsplit("Caused by:").next().unwrap_or_default();
        bail!("{}", last_cause.trim());
    }
    Ok(said.trim_end().to_owned())
}

/// The commit that a workspace's `Cargo.lock` gives to a git dependency.
pub(super) fn locked_commit(root: &Path, name: &str) -> Option<String> {
    let lock = fs::read_to_string(root.join("Cargo.lock")).ok()?;
    let lock: DocumentMut = lock.parse().ok()?;
    let mut packages = lock.get("package")?.as_array_of_tables()?.iter();
    packages.find_map(|package| {
        let (_, commit) = package.get("source")?.as_str()?.rsplit_once('#')?;
        (package.get("name")?.as_str()? == name).then(|| commit.to_owned())
    })
}
