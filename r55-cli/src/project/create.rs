//! Writes a new project.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;
use toml_edit::{DocumentMut, value};

use super::source::{Source, SourceArguments};
use super::{manifest, name, sdk, vendored};
use crate::terminal;

const MANIFEST: &str = include_str!("../../template/Cargo.toml.in");
const TEMPLATE: [(&str, &str); 4] = [
    (".gitignore", include_str!("../../template/gitignore")),
    ("README.md", include_str!("../../template/README.md")),
    ("src/lib.rs", include_str!("../../template/src/lib.rs")),
    (
        "tests/counter.rs",
        include_str!("../../template/tests/counter.rs"),
    ),
];

#[derive(Debug, thiserror::Error)]
enum Error {
    #[error("{0:?} is not empty\nhelp: name an empty directory, or one that does not exist")]
    NotEmpty(PathBuf),
    #[error(
        "cargo cannot build in {0:?}\nhelp: choose a path that is Unicode, with no `:` and no \
         control character"
    )]
    UnusablePath(PathBuf),
    #[error("cannot create {0:?}")]
    Create(PathBuf, #[source] io::Error),
}

pub(crate) struct Created {
    pub(crate) package: String,
    /// Where its SDK comes from, in words.
    pub(crate) sdk: String,
}

/// No file is ever overwritten.
pub(crate) fn create(directory: &Path, arguments: &SourceArguments) -> anyhow::Result<Created> {
    let root = unused_root(directory)?;
    let source = choose_source(arguments, &root)?;
    let package = name::for_directory(&root.file_name().unwrap_or_default().to_string_lossy());
    let fill = |template: &str| {
        let text = template.replace("{{package}}", &package);
        text.replace("{{crate}}", &package.replace('-', "_"))
    };

    fs::create_dir_all(&root).map_err(|cause| Error::Create(directory.to_owned(), cause))?;
    if let Source::Vendored(folder) = &source {
        for (path, text) in sdk::FILES {
            write_new(&folder.join(path), text)?;
        }
        write_new(&folder.join(vendored::CHECKSUMS), &vendored::checksums())?;
    }
    for (path, template) in TEMPLATE {
        write_new(&root.join(path), &fill(template))?;
    }
    let manifest = manifest::retarget(&fill(MANIFEST), &root, &source)?;
    write_new(&root.join("Cargo.toml"), &manifest)?;
    write_new(&root.join("Cargo.lock"), &lock_file(&source)?)?;

    if let Some(caveat) = source.caveat() {
        terminal::note(format_args!("warning: {caveat}"));
    }
    let sdk = source.describe();
    Ok(Created { package, sdk })
}

fn unused_root(directory: &Path) -> Result<PathBuf, Error> {
    let failed = |cause| Error::Create(directory.to_owned(), cause);
    let root = std::path::absolute(directory).map_err(failed)?;
    // Cargo puts the target directory in a list of search paths.
    let is_usable = |path: &str| !path.contains(char::is_control);
    if !root.to_str().is_some_and(is_usable) || std::env::join_paths([&root]).is_err() {
        return Err(Error::UnusablePath(root));
    }
    let mut entries = match fs::read_dir(&root) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(root),
        entries => entries.map_err(failed)?,
    };
    match entries.all(|entry| entry.is_ok_and(|entry| entry.file_name() == ".git")) {
        true => Ok(root),
        false => Err(Error::NotEmpty(directory.to_owned())),
    }
}

/// A copy is the fallback, since it builds for whoever clones the project.
fn choose_source(arguments: &SourceArguments, root: &Path) -> anyhow::Result<Source> {
    let copy = Source::Vendored(root.join(vendored::FOLDER));
    if arguments.vendor {
        return Ok(copy);
    }
    match arguments.remote(None) {
        Err(why) if !arguments.asks_for_git() => {
            terminal::note(format_args!(
                "note: {why:#}\n\
                 note: so the project gets a copy of the SDK; `r55 upgrade --git URL` replaces it \
                 with a git dependency"
            ));
            Ok(copy)
        }
        remote => remote,
    }
}

/// The tested versions. With the commit locked, cargo takes it from its cache and needs no network.
fn lock_file(source: &Source) -> anyhow::Result<String> {
    let mut lock: DocumentMut = sdk::LOCK_FILE.parse()?;
    let packages = lock["package"].as_array_of_tables_mut();
    let packages = packages.context("the embedded Cargo.lock has no packages")?;
    match source {
        Source::Vendored(_) => {}
        Source::Registry => packages.retain(|package| package.contains_key("source")),
        Source::Git { url, commit } => {
            let source = format!("git+{url}?rev={commit}#{commit}");
            for package in packages.iter_mut() {
                package.entry("source").or_insert(value(&source));
            }
        }
    }
    Ok(lock.to_string())
}

fn write_new(path: &Path, text: &str) -> Result<(), Error> {
    path.parent()
        .map_or(Ok(()), fs::create_dir_all)
        .and_then(|()| fs::File::create_new(path)?.write_all(text.as_bytes()))
        .map_err(|cause| Error::Create(path.to_owned(), cause))
}
