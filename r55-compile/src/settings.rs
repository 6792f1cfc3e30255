//! The builder's settings in `Cargo.toml`.

use std::path::Path;

use cargo_metadata::Metadata;
use serde::{Deserialize, de::Error as _};
use serde_json::Value;

use crate::cfg::Cfg;
use crate::{Error, manifest};

/// A level for `-C opt-level`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct OptLevel(pub(crate) &'static str);

impl OptLevel {
    pub(crate) fn toml(self) -> String {
        if self.0.parse::<u8>().is_ok() {
            self.0.to_owned()
        } else {
            format!("'{}'", self.0)
        }
    }
}

impl<'de> Deserialize<'de> for OptLevel {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = Value::deserialize(deserializer)?;
        let text = value
            .as_str()
            .map_or_else(|| value.to_string(), str::to_owned);
        let level = ["1", "2", "3", "s", "z"]
            .into_iter()
            .find(|level| *level == text);
        level.map(Self).ok_or_else(|| {
            D::Error::custom(format_args!(
                r#"opt-level must be 1, 2, 3, "s" or "z", not {value}"#
            ))
        })
    }
}

/// `[package.metadata.r55]`
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Settings {
    pub(crate) opt_level: Option<OptLevel>,
    pub(crate) skip: bool,
    cfg: Vec<Cfg>,
}

impl Settings {
    pub(crate) fn parse(metadata: &Value, manifest: &Path) -> Result<Self, Error> {
        let settings = metadata
            .get("r55")
            .map_or_else(|| Ok(Self::default()), Self::deserialize);
        settings.map_err(|cause| Error::Settings {
            manifest: manifest.to_owned(),
            cause,
        })
    }
}

/// The level that any package asks for, also one outside the workspace.
pub(crate) fn opt_level_of(manifest: &Path) -> Result<Option<OptLevel>, Error> {
    let table = manifest::read(manifest)?;
    Ok(Settings::parse(&table["package"]["metadata"], manifest)?.opt_level)
}

/// `[workspace.metadata.r55]`
#[derive(Default, Deserialize)]
#[serde(default)]
struct WorkspaceSettings {
    edition: Option<u64>,
}

pub(crate) fn requires_second_edition(metadata: &Metadata) -> Result<bool, Error> {
    let settings = match metadata.workspace_metadata.get("r55") {
        Some(settings) => WorkspaceSettings::deserialize(settings),
        None => Ok(WorkspaceSettings::default()),
    };
    match settings.map(|settings| settings.edition) {
        Ok(None | Some(1)) => Ok(false),
        Ok(Some(2)) => Ok(true),
        _ => Err(Error::BadEdition(
            metadata.workspace_root.join("Cargo.toml").into(),
        )),
    }
}

/// Members share their dependencies, so only the root manifest sets `cfg`, as it does profiles.
pub(crate) fn cfgs(metadata: &Metadata) -> Result<Vec<Cfg>, Error> {
    let root = metadata.workspace_root.join("Cargo.toml");
    let mut cfgs = match metadata.workspace_metadata["r55"].get("cfg") {
        Some(list) => Vec::<Cfg>::deserialize(list).map_err(|cause| Error::BadCfg {
            manifest: root.clone().into(),
            cause,
        })?,
        None => Vec::new(),
    };
    let packages = metadata.packages.iter();
    for package in packages.filter(|it| it.metadata["r55"].get("cfg").is_some()) {
        let manifest = package.manifest_path.as_std_path();
        if package.manifest_path != root {
            return Err(Error::Settings {
                manifest: manifest.to_owned(),
                cause: serde_json::Error::custom(format_args!(
                    "`cfg` applies to every member, so move it to [workspace.metadata.r55] in {root}"
                )),
            });
        }
        cfgs.extend(Settings::parse(&package.metadata, manifest)?.cfg);
    }
    Ok(cfgs)
}
