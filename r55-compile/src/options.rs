//! What a build is asked for.

use std::path::PathBuf;

use serde_json::{Value, json};

/// What to [`build`](crate::build).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BuildOptions {
    /// The `Cargo.toml` of a package or a workspace.
    pub manifest_path: PathBuf,
    /// The workspace members to build. None means each default member that is a contract package.
    pub packages: Vec<String>,
    /// Features to turn on, each as cargo's `--features` takes it.
    pub features: Vec<String>,
    /// Turns on every feature of the selected packages.
    pub all_features: bool,
    /// Leaves the `default` feature of the selected packages off.
    pub no_default_features: bool,
    /// Fails if `Cargo.lock` is missing or would change.
    pub locked: bool,
    /// Forbids downloads, as `R55_OFFLINE` and `CARGO_NET_OFFLINE` do.
    pub offline: bool,
    /// Colours the compiler's messages, for a terminal.
    pub color: bool,
}

impl BuildOptions {
    /// Options that build every contract which `cargo build` would reach from this manifest.
    pub fn new(manifest_path: impl Into<PathBuf>) -> Self {
        Self {
            manifest_path: manifest_path.into(),
            packages: Vec::new(),
            features: Vec::new(),
            all_features: false,
            no_default_features: false,
            locked: false,
            offline: false,
            color: false,
        }
    }

    /// Sorted and each once, however they were spelled.
    fn feature_names(&self) -> Vec<&str> {
        let words = self.features.iter().flat_map(|it| it.split_whitespace());
        let names = words.flat_map(|word| word.split(','));
        let mut names = Vec::from_iter(names.filter(|name| !name.is_empty()));
        names.sort_unstable();
        names.dedup();
        names
    }

    pub(crate) fn chooses_features(&self) -> bool {
        self.all_features || self.no_default_features || !self.feature_names().is_empty()
    }

    /// The flags that decide how cargo resolves dependencies.
    pub(crate) fn cargo_flags(&self) -> Vec<String> {
        let features = self.feature_names().into_iter();
        let mut flags = Vec::from_iter(features.map(|name| format!("--features={name}")));
        for (is_on, flag) in [
            (self.all_features, "--all-features"),
            (self.no_default_features, "--no-default-features"),
            (self.locked, "--locked"),
            (self.offline, "--offline"),
        ] {
            if is_on {
                flags.push(flag.to_owned());
            }
        }
        flags
    }

    /// Its fields in an artifact's `compiler`.
    pub(crate) fn record(&self, compiler: &mut Value) {
        compiler["features"] = json!(self.feature_names());
        compiler["allFeatures"] = json!(self.all_features);
        compiler["noDefaultFeatures"] = json!(self.no_default_features);
        compiler["locked"] = json!(self.locked);
    }
}
