//! Which packages to build, and their settings.

use std::path::{Path, PathBuf};

use cargo_metadata::{DependencyKind, Metadata, Package, Target};
use serde::{Deserialize, de::Error as _};
use serde_json::Value;

use crate::{Error, files, process, toolchain};

pub(crate) const SDK: &str = "eth-riscv-runtime";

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
struct Settings {
    opt_level: Option<OptLevel>,
    skip: bool,
}

impl Settings {
    fn parse(metadata: &Value, manifest: &Path) -> Result<Self, Error> {
        let settings = metadata
            .get("r55")
            .map_or_else(|| Ok(Self::default()), Self::deserialize);
        settings.map_err(|cause| Error::Settings {
            manifest: manifest.to_owned(),
            cause,
        })
    }
}

/// `[workspace.metadata.r55]`
#[derive(Default, Deserialize)]
#[serde(default)]
struct WorkspaceSettings {
    edition: Option<u64>,
}

impl WorkspaceSettings {
    fn requires_second_edition(metadata: &Metadata) -> Result<bool, Error> {
        let settings = metadata.workspace_metadata.get("r55");
        match settings.map_or_else(|| Ok(Self::default()), Self::deserialize) {
            Ok(Self {
                edition: None | Some(1),
            }) => Ok(false),
            Ok(Self { edition: Some(2) }) => Ok(true),
            _ => Err(Error::BadEdition(
                metadata.workspace_root.join("Cargo.toml").into(),
            )),
        }
    }
}

/// A workspace member that can hold contracts.
#[derive(Clone)]
pub(crate) struct Member {
    pub(crate) name: String,
    pub(crate) id: String,
    pub(crate) manifest: PathBuf,
    pub(crate) opt_level: Option<OptLevel>,
}

pub(crate) struct Workspace {
    /// The manifest that the build started from.
    pub(crate) manifest: PathBuf,
    pub(crate) root: PathBuf,
    pub(crate) selected: Vec<Member>,
    pub(crate) unselected: Vec<Member>,
    /// The ids of all members, if the workspace holds them to the second edition.
    pub(crate) second_edition_members: Vec<String>,
    target_dir: PathBuf,
}

impl Workspace {
    pub(crate) fn load(manifest: &Path, names: &[String]) -> Result<Self, Error> {
        let manifest = std::path::absolute(manifest).map_err(files::at(manifest))?;
        if !manifest.is_file() {
            return Err(Error::NoManifest(manifest));
        }
        let metadata = metadata(&manifest)?;
        let (mut selected, mut unselected) = (Vec::new(), Vec::new());
        for package in metadata
            .packages
            .iter()
            .filter(|package| can_hold_contracts(package))
        {
            let settings = Settings::parse(&package.metadata, package.manifest_path.as_ref())?;
            let name = package.name.to_string();
            let wanted = match names {
                [] => metadata.workspace_default_members.contains(&package.id),
                names => names.contains(&name),
            };
            if !settings.skip {
                if wanted {
                    &mut selected
                } else {
                    &mut unselected
                }
                .push(Member {
                    name,
                    id: package.id.repr.clone(),
                    manifest: package.manifest_path.clone().into(),
                    opt_level: settings.opt_level,
                });
            }
        }
        selected.sort_by(|a, b| a.name.cmp(&b.name));

        if let Some(name) = names
            .iter()
            .find(|name| selected.iter().all(|member| member.name != **name))
        {
            let known = selected
                .into_iter()
                .chain(unselected)
                .map(|member| member.name)
                .collect();
            return Err(Error::UnknownPackage {
                name: name.clone(),
                known,
            });
        }
        if selected.is_empty() {
            return Err(Error::NoContracts(manifest));
        }
        let second_edition_members = match WorkspaceSettings::requires_second_edition(&metadata)? {
            true => Vec::from_iter(metadata.workspace_members.into_iter().map(|id| id.repr)),
            false => Vec::new(),
        };
        let (root, target_dir) = (
            metadata.workspace_root.into(),
            metadata.target_directory.into(),
        );
        Ok(Self {
            manifest,
            root,
            selected,
            unselected,
            second_edition_members,
            target_dir,
        })
    }

    pub(crate) fn artifact_dir(&self) -> PathBuf {
        self.target_dir.join("r55")
    }

    /// Apart from cargo's own directories, whose locks a calling `cargo test` may hold.
    pub(crate) fn work_dir(&self) -> PathBuf {
        self.target_dir.join("r55-build")
    }
}

/// The level that any package asks for. `cargo metadata` would have to download the whole graph,
/// development dependencies included, to tell.
pub(crate) fn opt_level_of(manifest: &Path) -> Result<Option<OptLevel>, Error> {
    let table = read_manifest(manifest)?;
    Ok(Settings::parse(&table["package"]["metadata"], manifest)?.opt_level)
}

/// Whether a package's manifest names the SDK as a dependency.
pub(crate) fn uses_sdk(manifest: &Path) -> bool {
    sdk_dependency(manifest).is_some()
}

/// The name by which a package's source knows the SDK.
pub(crate) fn sdk_crate_name(manifest: &Path) -> String {
    sdk_dependency(manifest)
        .as_deref()
        .unwrap_or(SDK)
        .replace('-', "_")
}

fn sdk_dependency(manifest: &Path) -> Option<String> {
    let table = read_manifest(manifest).ok()?;
    let mut dependencies = table["dependencies"].as_object()?.iter();
    let found = dependencies.find(|(name, entry)| entry["package"].as_str().unwrap_or(name) == SDK);
    found.map(|(name, _)| name.clone())
}

/// Every later SDK states its revision in its manifest.
pub(crate) fn is_original_sdk(manifest: &Path) -> bool {
    let table = read_manifest(manifest).unwrap_or_default();
    table["package"]["metadata"]["r55-sdk"]["revision"].is_null()
}

fn read_manifest(manifest: &Path) -> Result<Value, Error> {
    toml::from_slice(&files::read(manifest)?).map_err(|cause| Error::Settings {
        manifest: manifest.to_owned(),
        cause: serde_json::Error::custom(cause),
    })
}

fn metadata(manifest: &Path) -> Result<Metadata, Error> {
    let mut cargo = toolchain::cargo();
    cargo.args([
        "metadata",
        "--format-version=1",
        "--no-deps",
        "--offline",
        "--manifest-path",
    ]);
    serde_json::from_str(&process::output(cargo.arg(manifest))?).map_err(Error::CargoOutput)
}

fn can_hold_contracts(package: &Package) -> bool {
    let is_library = |target: &Target| target.is_lib() || target.is_rlib();
    let mut dependencies = package.dependencies.iter();
    package.targets.iter().any(is_library)
        && dependencies
            .any(|dependency| dependency.name == SDK && dependency.kind == DependencyKind::Normal)
}
