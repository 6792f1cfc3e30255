//! Which packages to build.

use std::fs;
use std::path::{Path, PathBuf};

use cargo_metadata::{DependencyKind, Metadata, Package, Target};

use crate::cfg::Cfg;
use crate::settings::{self, OptLevel, Settings};
use crate::{Error, files, manifest, process, toolchain};

pub(crate) const SDK: &str = "eth-riscv-runtime";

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
    pub(crate) cfgs: Vec<Cfg>,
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
        let mut unlinkable = None;
        for package in metadata.packages.iter().filter(|it| depends_on_sdk(it)) {
            let Some(library) = package.targets.iter().find(|it| is_library(it)) else {
                continue;
            };
            let settings = Settings::parse(&package.metadata, package.manifest_path.as_ref())?;
            let member = Member {
                name: package.name.to_string(),
                id: package.id.repr.clone(),
                manifest: package.manifest_path.clone().into(),
                opt_level: settings.opt_level,
            };
            let is_wanted = match names {
                [] => metadata.workspace_default_members.contains(&package.id),
                names => names.contains(&member.name),
            };
            match (is_wanted, library.is_lib() || library.is_rlib()) {
                _ if settings.skip => {}
                (true, true) => selected.push(member),
                (false, true) => unselected.push(member),
                (true, false) if !names.is_empty() || mentions_no_std(library) => {
                    return Err(Error::CrateType(member.manifest));
                }
                // Beside contracts, this is a host library, such as bindings for another language.
                (true, false) => unlinkable = Some(member.manifest),
                (false, false) => {}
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
            return Err(unlinkable.map_or(Error::NoContracts(manifest), Error::CrateType));
        }
        let cfgs = settings::cfgs(&metadata)?;
        let second_edition_members = match settings::requires_second_edition(&metadata)? {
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
            cfgs,
            target_dir,
        })
    }

    pub(crate) fn root_manifest(&self) -> PathBuf {
        self.root.join("Cargo.toml")
    }

    pub(crate) fn artifact_dir(&self) -> PathBuf {
        self.target_dir.join("r55")
    }

    /// Apart from cargo's own directories, whose locks a calling `cargo test` may hold.
    pub(crate) fn work_dir(&self) -> PathBuf {
        self.target_dir.join("r55-build")
    }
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
    let table = manifest::read(manifest).ok()?;
    let mut dependencies = table["dependencies"].as_object()?.iter();
    let found = dependencies.find(|(name, entry)| entry["package"].as_str().unwrap_or(name) == SDK);
    found.map(|(name, _)| name.clone())
}

/// Every later SDK states its revision in its manifest.
pub(crate) fn is_original_sdk(manifest: &Path) -> bool {
    let table = manifest::read(manifest).unwrap_or_default();
    table["package"]["metadata"]["r55-sdk"]["revision"].is_null()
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

fn depends_on_sdk(package: &Package) -> bool {
    let mut dependencies = package.dependencies.iter();
    dependencies.any(|it| it.name == SDK && it.kind == DependencyKind::Normal)
}

fn is_library(target: &Target) -> bool {
    let is_native = target.is_cdylib() || target.is_dylib() || target.is_staticlib();
    target.is_lib() || target.is_rlib() || is_native
}

fn mentions_no_std(library: &Target) -> bool {
    fs::read_to_string(&library.src_path).is_ok_and(|source| source.contains("no_std"))
}
