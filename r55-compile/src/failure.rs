//! Turning the compiler's errors into one that says what to change.

use std::collections::BTreeSet;

use cargo_metadata::diagnostic::Diagnostic;

use crate::dependency_path::{self, Node};
use crate::source_paths::name_and_version;
use crate::workspace::{SDK, Workspace};
use crate::{BuildOptions, Error, manifest};

/// The errors of one run of cargo.
#[derive(Default)]
pub(crate) struct Failure {
    diagnostics: String,
    /// The ids of the packages that have errors.
    failed: BTreeSet<String>,
    /// The ids of those that look for `std`. Hundreds of other errors follow from that one.
    needing_std: BTreeSet<String>,
}

impl Failure {
    pub(crate) fn add(&mut self, package_id: &str, diagnostic: &Diagnostic, text: &str) {
        self.diagnostics.push_str(text);
        self.failed.insert(package_id.to_owned());
        if diagnostic.message == "can't find crate for `std`" {
            self.needing_std.insert(package_id.to_owned());
        }
    }

    /// Nothing if the compiler had no complaint, so that cargo's own is shown.
    pub(crate) fn explain(
        &self,
        workspace: &Workspace,
        options: &BuildOptions,
        roots: &[String],
    ) -> Option<Error> {
        let culprit = self.needing_std.first().or(self.failed.first())?;
        let needs_std = !self.needing_std.is_empty();
        let (name, version) = name_and_version(culprit).unwrap_or((culprit, "?"));
        let mut advice = Vec::new();
        if workspace.selected.iter().any(|it| it.id == *culprit) {
            if needs_std {
                advice.push(format!(
                    "help: put `#![no_std]` at the top of `{name}`, turn off any `std` feature, and use `core` and `alloc` in place of `std`"
                ));
                advice.push(
                    "help: if it is a library for the host, set `skip = true` under [package.metadata.r55]".into(),
                );
            }
        } else {
            let chain = dependency_path::find(workspace, options, roots, culprit);
            let chain = chain.unwrap_or_default();
            advice.extend(path_note(&chain));
            if needs_std {
                advice.extend(resolver_help(workspace));
                advice.extend(feature_help(&chain));
                advice.push(
                    "help: a crate that has no `no_std` mode must be replaced, or moved to [dev-dependencies]".into(),
                );
            } else if !culprit.starts_with("path+") {
                advice.extend(resolver_help(workspace));
                advice.push(format!(
                    "help: if `{name}` needs a `--cfg` on this target, set `cfg = ['name=\"value\"']` under [workspace.metadata.r55]"
                ));
            }
        }

        let advice = advice.join("\n");
        if needs_std {
            let package = format!("{name} v{version}");
            return Some(Error::NeedsStd { package, advice });
        }
        let diagnostics = format!("{}\n{advice}", self.diagnostics.trim_end());
        let diagnostics = diagnostics.trim_end().to_owned();
        Some(Error::Compile { diagnostics })
    }
}

fn path_note(chain: &[Node]) -> Option<String> {
    let mut packages = Vec::from_iter(chain.iter().map(|node| node.package.as_str()));
    packages.dedup();
    (!packages.is_empty()).then(|| format!("note: dependency path: {}", packages.join(" -> ")))
}

fn resolver_help(workspace: &Workspace) -> Option<String> {
    let root = workspace.root_manifest();
    manifest::has_first_resolver(&root).then(|| {
        format!(
            "help: set `resolver = \"3\"` under [workspace] in {}: with resolver 1, features that \
             tests, macros and build scripts ask for are on in contracts too",
            root.display()
        )
    })
}

/// The edit to the user's own manifest that is likeliest to turn `std` off.
fn feature_help(chain: &[Node]) -> Option<String> {
    let [member, direct, ..] = chain else {
        return None;
    };
    let (member_name, direct_name) = (&member.package, &direct.package);
    if direct_name == SDK {
        // The SDK never asks for `std`: the first resolver took the feature from elsewhere.
        return None;
    }
    let is_by_features = chain[1..].iter().all(|node| node.feature.is_some());
    let ends_in_std = chain.last()?.feature.is_some();
    Some(match (&member.feature, direct.feature.as_deref()) {
        _ if !ends_in_std || !is_by_features => format!(
            "help: see whether `{direct_name}` supports `no_std`, with `default-features = false` or a feature of its own"
        ),
        (Some(feature), _) => {
            format!(
                "help: the feature `{feature}` of `{member_name}` turns `std` on; build without it"
            )
        }
        (None, Some("default") | None) => format!(
            "help: set `default-features = false` for `{direct_name}` in the Cargo.toml of \
             `{member_name}`, and add its `alloc` feature if it has one"
        ),
        (None, Some(feature)) => format!(
            "help: remove the feature `{feature}` from `{direct_name}` in the Cargo.toml of `{member_name}`"
        ),
    })
}
