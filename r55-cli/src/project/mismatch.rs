//! Noticing that a project's SDK is not this command's.

use std::path::Path;

use super::survey::{Pin, Project};
use super::{sdk, vendored};

/// A warning that says what to run. A project that cannot be read is left for the build to report.
pub(crate) fn mismatch(manifest: &Path) -> Option<String> {
    let project = Project::of(manifest).ok()?;
    let (theirs, help) = project.pins.iter().find_map(difference)?;
    let ours = match sdk::COMMIT {
        Some(commit) => format!("{}, commit {commit:.12}", sdk::VERSION),
        None => sdk::VERSION.to_owned(),
    };
    Some(format!(
        "this project's SDK ({theirs}) is not the one of this r55 ({ours}), so `cargo test` and \
         `r55 build` may build different code\n\
         help: {help}"
    ))
}

/// The project's SDK in words, and what to do about it.
fn difference(pin: &Pin) -> Option<(String, String)> {
    let upgrade = |flag| format!("run `r55 upgrade{flag}` to move the project to this r55's SDK");
    match pin {
        Pin::Checkout(_) => None,
        Pin::Vendored(folder) => (!vendored::is_current(folder))
            .then(|| (format!("the copy in {}", folder.display()), upgrade(""))),
        Pin::Git { url, revision } => {
            let revision = revision.as_deref()?;
            let flag = match sdk::COMMIT {
                Some(commit) if commit.starts_with(revision) => return None,
                None if !sdk::IS_PACKAGED => " --vendor",
                _ => "",
            };
            let install = format!("cargo install --locked --git {url} --rev {revision} r55-cli");
            let help = format!(
                "{}\nhelp: or install the project's r55: `{install}`",
                upgrade(flag)
            );
            Some((format!("commit {revision:.12}"), help))
        }
        Pin::Registry(version) => (*version != format!("={}", sdk::VERSION))
            .then(|| (format!("version {version}"), upgrade(""))),
    }
}
