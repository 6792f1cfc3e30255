//! Moving a project to this command's SDK. Everything is planned before anything is written.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, bail, ensure};
use walkdir::{DirEntry, WalkDir};

use super::changes::{Change, Edit, write_whole};
use super::source::{Source, SourceArguments};
use super::survey::{Pin, Project};
use super::{cargo, manifest, vendored};
use crate::terminal;

const SAVED_EDITS: &str = "r55-sdk-edits";

pub(crate) struct Upgrade {
    root: PathBuf,
    source: Source,
    manifests: Vec<Change>,
    /// Changes to vendored copies.
    files: Vec<Change>,
}

impl Upgrade {
    pub(crate) fn plan(manifest: &Path, arguments: &SourceArguments) -> anyhow::Result<Self> {
        let project = Project::of(manifest)?;
        let source = choose_source(&project, arguments)?;
        let mut manifests = Vec::new();
        for path in &project.manifests {
            let change = retarget(path, &source);
            manifests.extend(change.with_context(|| format!("cannot upgrade {}", path.display()))?);
        }
        let (mut files, mut kept_copy) = (Vec::new(), None);
        if let Source::Vendored(folder) = &source {
            files.extend(vendored::update(folder)?);
            kept_copy = Some(folder.as_path());
        }
        for folder in project.copies().filter(|copy| Some(*copy) != kept_copy) {
            if is_inside(folder, &project.root) {
                refuse_if_still_named(folder, &project.root, &manifests)?;
                files.extend(vendored::remove(folder)?);
            }
        }
        Ok(Self {
            root: project.root,
            source,
            manifests,
            files,
        })
    }

    pub(crate) fn sdk(&self) -> String {
        self.source.describe()
    }

    pub(crate) fn is_needed(&self) -> bool {
        let mut changes = self.files.iter().chain(&self.manifests);
        changes.any(|change| change.edit != Some(Edit::Kept))
    }

    /// A line for each vendored file, then a diff of each manifest.
    pub(crate) fn describe(&self) -> String {
        // Edited files come last, where they do not scroll away.
        let mut files = Vec::from_iter(&self.files);
        files.sort_by_key(|change| change.edit.is_some());
        let files = files.iter().map(|change| change.summary(&self.root));
        let manifests = self.manifests.iter().map(|change| change.diff(&self.root));
        Vec::from_iter(files.chain(manifests)).join("\n")
    }

    pub(crate) fn refuse_conflicts(&self) -> anyhow::Result<()> {
        let name = |change: &Change| format!("\n  {}", change.name(&self.root).display());
        let names = String::from_iter(self.conflicts().map(name));
        ensure!(
            names.is_empty(),
            "the upgrade would undo your edits to these files, so nothing was changed:{names}\n\
             help: add --force to upgrade anyway, and to save your versions in {SAVED_EDITS}/"
        );
        Ok(())
    }

    pub(crate) fn apply(&self) -> anyhow::Result<()> {
        self.save_conflicts()?;
        // A copy must exist for as long as a manifest names it.
        let (first, second) = match self.source {
            Source::Vendored(_) => (&self.files, &self.manifests),
            _ => (&self.manifests, &self.files),
        };
        for change in first.iter().chain(second) {
            let path = change.path.display();
            change
                .apply()
                .with_context(|| format!("cannot change {path}"))?;
        }
        self.update_lock_file();
        if let Some(caveat) = self.source.caveat() {
            terminal::note(format_args!("warning: {caveat}"));
        }
        Ok(())
    }

    fn conflicts(&self) -> impl Iterator<Item = &Change> {
        let files = self.files.iter();
        files.filter(|change| change.edit == Some(Edit::Conflicting))
    }

    fn save_conflicts(&self) -> anyhow::Result<()> {
        // A folder from an earlier upgrade holds other edits.
        let mut folder = self.root.join(SAVED_EDITS);
        for number in 2.. {
            if !folder.exists() {
                break;
            }
            folder.set_file_name(format!("{SAVED_EDITS}-{number}"));
        }
        for change in self.conflicts() {
            let name = change.name(&self.root);
            let saved = folder.join(name.strip_prefix("/").unwrap_or(name));
            write_whole(&saved, change.before.as_deref().unwrap_or_default())
                .with_context(|| format!("cannot save your edit to {}", saved.display()))?;
            terminal::note(format_args!("note: your version is in {}", saved.display()));
        }
        Ok(())
    }

    fn update_lock_file(&self) {
        if !self.root.join("Cargo.lock").exists() {
            return;
        }
        match cargo::resolve(&self.root) {
            Ok(said) => said.lines().for_each(|line| {
                // The first update drops hundreds of the template's unused entries.
                if !line.trim_start().starts_with("Removing") {
                    terminal::note(line);
                }
            }),
            Err(why) => terminal::note(format_args!(
                "warning: Cargo.lock is not updated: {why:#}\n\
                 help: run `cargo update --workspace`"
            )),
        }
    }
}

/// A project stays of its kind, unless a flag asks for another.
fn choose_source(project: &Project, arguments: &SourceArguments) -> anyhow::Result<Source> {
    ensure!(
        !project.pins.is_empty(),
        "no package in {} depends on R55's SDK",
        project.root.display()
    );
    let copy = project.copies().next().map(Path::to_owned);
    if arguments.vendor {
        let folder = copy.unwrap_or_else(|| project.root.join(vendored::FOLDER));
        ensure!(
            vendored::is_copy(&folder),
            "{} is a checkout of R55, and a copy cannot take its place",
            folder.display()
        );
        return Ok(Source::Vendored(folder));
    }
    if !arguments.asks_for_git() {
        for pin in &project.pins {
            if let Pin::Checkout(folder) = pin {
                bail!(
                    "this project takes the SDK from the checkout in {}\n\
                     help: update that checkout, or leave it with --git URL or --vendor",
                    folder.display()
                );
            }
        }
    }
    let places = project.places();
    ensure!(
        places.len() == 1 || arguments.names_a_repository(),
        "this project takes R55's crates from more than one place: {}\n\
         help: choose one for all of them, with --git URL or --vendor",
        Vec::from_iter(places).join(", ")
    );
    if let Some(folder) = copy.filter(|_| !arguments.asks_for_git()) {
        return Ok(Source::Vendored(folder));
    }
    arguments.remote(project.git_url()).map_err(|why| {
        anyhow!(
            "{why:#}\nhelp: name the SDK with --git URL and --rev COMMIT, or copy it with --vendor"
        )
    })
}

/// Other projects may share a copy that lies outside this one, or that a link leads to.
fn is_inside(folder: &Path, root: &Path) -> bool {
    let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
    real(folder).starts_with(real(root))
}

/// A `[patch]`, or a package that is no member, may use the copy too.
fn refuse_if_still_named(copy: &Path, root: &Path, changes: &[Change]) -> anyhow::Result<()> {
    let name = format!("{}/", copy.file_name().unwrap_or_default().display());
    let is_searched = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        let is_generated = ["target", "node_modules", ".git"].contains(&&*name);
        entry.path() != copy && !is_generated && !name.starts_with(SAVED_EDITS)
    };
    let entries = WalkDir::new(root).into_iter().filter_entry(is_searched);
    for entry in entries
        .flatten()
        .filter(|it| it.file_name() == "Cargo.toml")
    {
        let change = changes.iter().find(|change| change.path == entry.path());
        let text = change.and_then(|change| change.after.clone());
        let text = text.or_else(|| fs::read_to_string(entry.path()).ok());
        let names_copy = |line: &str| line.split('#').next().is_some_and(|it| it.contains(&name));
        ensure!(
            !text.unwrap_or_default().lines().any(names_copy),
            "{} would still use the copy in {}, so nothing was changed\n\
             help: point it at the new source yourself, and upgrade again",
            entry.path().display(),
            copy.display()
        );
    }
    Ok(())
}

fn retarget(path: &Path, source: &Source) -> anyhow::Result<Option<Change>> {
    let before = fs::read_to_string(path)?;
    let after = manifest::retarget(&before, path.parent().unwrap_or(path), source)?;
    let is_changed = after != before;
    Ok(is_changed.then(|| Change::new(path.to_owned(), Some(before.into()), Some(after))))
}
