//! Facts from a `Cargo.toml` that `cargo metadata` leaves out, or gives only after downloading
//! the whole graph of dependencies.

use std::path::Path;

use serde::de::Error as _;
use serde_json::Value;

use crate::{Error, files};

pub(crate) fn read(manifest: &Path) -> Result<Value, Error> {
    toml::from_slice(&files::read(manifest)?).map_err(|cause| Error::Settings {
        manifest: manifest.to_owned(),
        cause: serde_json::Error::custom(cause),
    })
}

/// Whether the workspace with this root manifest has cargo's first resolver, which gives normal
/// dependencies the features that tests, macros and build scripts ask for.
pub(crate) fn has_first_resolver(root: &Path) -> bool {
    let table = read(root).unwrap_or_default();
    let (workspace, package) = (&table["workspace"], &table["package"]);
    if let Some(resolver) = workspace["resolver"]
        .as_str()
        .or(package["resolver"].as_str())
    {
        return resolver == "1";
    }
    let edition = match package["edition"].is_object() {
        true => &workspace["package"]["edition"],
        false => &package["edition"],
    };
    matches!(edition.as_str(), None | Some("2015" | "2018"))
}
