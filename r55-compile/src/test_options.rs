//! The options with which a test builds the contracts that it runs.

use std::collections::BTreeSet;
use std::env;
use std::io::{Write, stderr};
use std::path::{Path, PathBuf};

use clap::Parser;
use serde_json::Value;

use crate::{BuildArguments, BuildOptions, Error, files, manifest};

const FLAGS_VARIABLE: &str = "R55_BUILD_FLAGS";

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct Flags {
    #[command(flatten)]
    build: BuildArguments,
}

/// The options in `R55_BUILD_FLAGS`, if that is set.
pub(crate) fn from_environment(manifest: &Path) -> Result<Option<BuildOptions>, Error> {
    let Some(text) = env::var_os(FLAGS_VARIABLE) else {
        return Ok(None);
    };
    let text = text.to_string_lossy();
    let mut manifest_flag = std::ffi::OsString::from("--manifest-path=");
    manifest_flag.push(manifest);
    let words = text.split_whitespace().map(Into::into);
    let flags = Flags::try_parse_from([manifest_flag].into_iter().chain(words));
    let flags = flags.map_err(|error| {
        let message = error.to_string();
        let cause = message.lines().next().unwrap_or_default();
        Error::BuildFlags(cause.trim_start_matches("error: ").to_owned())
    })?;
    Ok(Some(BuildOptions {
        color: false,
        ..flags.build.into()
    }))
}

/// The default options, and if `manifest` is the running test's package, that test's features.
pub(crate) fn like_running_test(manifest: &Path) -> BuildOptions {
    let mut options = BuildOptions::new(manifest);
    let table = manifest::read(manifest).unwrap_or_default();
    let Some(package) = table["package"]["name"].as_str() else {
        return options;
    };
    if !is_under_test(manifest) {
        return options;
    }
    let Some(mut enabled) = features_of_running_test(package) else {
        if table["features"].is_object() {
            note_defaults("cannot tell which features this test was built with");
        }
        return options;
    };
    // So that a plain `cargo test` writes the same artifacts as a plain `r55 build`.
    if enabled.contains("default") {
        remove_with_implied("default", &table["features"], &mut enabled);
    } else {
        options.no_default_features = !table["features"]["default"].is_null();
    }
    options.features = enabled.into_iter().collect();
    options
}

/// Not with `eprintln!`, which the harness hides in all but a failing test.
pub(crate) fn note_defaults(reason: &str) {
    let _ = writeln!(
        stderr(),
        "warning: {reason}, so its contracts have their default features\n\
         help: to choose, set {FLAGS_VARIABLE}, as in {FLAGS_VARIABLE}=\"--features NAME\""
    );
}

fn is_under_test(manifest: &Path) -> bool {
    let own = env::var_os("CARGO_MANIFEST_DIR").map(|it| Path::new(&it).join("Cargo.toml"));
    own.and_then(|own| own.canonicalize().ok()) == manifest.canonicalize().ok()
}

/// Cargo does not tell a running test its features, but records them in the executable's
/// fingerprint. That file is no stable interface, so the caller must cope without it.
fn features_of_running_test(package: &str) -> Option<BTreeSet<String>> {
    let records = fingerprint_directories(package)?.map(|directory| files::list(&directory));
    records.iter().flatten().find_map(|file| {
        let record: Value = files::read_json(file)?;
        serde_json::from_str(record["features"].as_str()?).ok()
    })
}

/// In cargo's usual layout, and in the one of `-Zbuild-dir-new-layout`.
fn fingerprint_directories(package: &str) -> Option<[PathBuf; 2]> {
    let executable = env::current_exe().ok()?;
    let (_, hash) = executable.file_stem()?.to_str()?.rsplit_once('-')?;
    let above = executable.parent()?.parent()?;
    Some([
        above.join(format!(".fingerprint/{package}-{hash}")),
        above.join("fingerprint"),
    ])
}

fn remove_with_implied(feature: &str, declared: &Value, enabled: &mut BTreeSet<String>) {
    if enabled.remove(feature) {
        let entries = declared[feature].as_array().into_iter().flatten();
        for entry in entries.filter_map(Value::as_str) {
            // `dependency/feature` also turns on the feature that is named after the dependency.
            let implied = entry.split('/').next().unwrap_or(entry);
            remove_with_implied(implied, declared, enabled);
        }
    }
}
