//! What a build is asked for.

use std::path::PathBuf;

/// What to [`build`](crate::build).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BuildOptions {
    /// The `Cargo.toml` of a package or a workspace.
    pub manifest_path: PathBuf,
    /// The workspace members to build. None means each default member that is a contract package.
    pub packages: Vec<String>,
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
            offline: false,
            color: false,
        }
    }
}
