//! Real paths in the compiler's messages.
//!
//! For the sake of reproducible builds, rustc knows a file as `<package>-<version>/src/…`.

use std::collections::BTreeMap;
use std::env;
use std::path::PathBuf;

use serde::Deserialize;

const RESET_STYLE: &str = "\x1b[0m";

/// Each package's directory, by what rustc calls it.
#[derive(Default)]
pub(crate) struct SourcePaths(pub(crate) BTreeMap<String, PathBuf>);

#[derive(Deserialize)]
struct Package {
    package_id: String,
    manifest_path: PathBuf,
}

pub(crate) fn name_and_version(package_id: &str) -> Option<(&str, &str)> {
    let (url, fragment) = package_id.rsplit_once('#')?;
    // Cargo leaves out a name that is the last part of the URL.
    match fragment.split_once('@') {
        None => Some((url.split('?').next()?.rsplit('/').next()?, fragment)),
        both => both,
    }
}

impl SourcePaths {
    /// Notes the package that a line of cargo's JSON is about.
    pub(crate) fn learn(&mut self, line: &str) -> Option<()> {
        let package: Package = serde_json::from_str(line).ok()?;
        let (name, version) = name_and_version(&package.package_id)?;
        let directory = package.manifest_path.parent()?.to_owned();
        self.0.insert(format!("{name}-{version}"), directory);
        Some(())
    }

    /// The message, with paths that can be opened from the current directory.
    pub(crate) fn restore(&self, message: &str) -> String {
        message
            .split_inclusive('\n')
            .map(|line| self.restore_line(line).unwrap_or_else(|| line.to_owned()))
            .collect()
    }

    fn restore_line(&self, line: &str) -> Option<String> {
        let (_, location) = line.split_once("--> ").or(line.split_once("::: "))?;
        let location = location.trim_start_matches(RESET_STYLE);
        let before = line.strip_suffix(location)?;
        let (name, position) = location.split_once(':')?;
        let (package, file) = name.split_once('/')?;
        let path = Some(self.0.get(package)?.join(file)).filter(|path| path.is_file())?;
        let here = env::current_dir().ok()?;
        let path = path.strip_prefix(here).unwrap_or(&path);
        Some(format!("{before}{}:{position}", path.display()))
    }
}
