//! Writes a new project: the template, and the crates that it depends on.

mod name;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

const SDK_DIRECTORY: &str = "r55-sdk";
const SDK_FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/sdk_files.rs"));
const LOCK_FILE: &str = include_str!(concat!(env!("OUT_DIR"), "/project.lock"));

const TEMPLATE: [(&str, &str); 6] = [
    (".gitignore", include_str!("../../template/gitignore")),
    ("Cargo.lock", LOCK_FILE),
    ("Cargo.toml", include_str!("../../template/Cargo.toml.in")),
    ("README.md", include_str!("../../template/README.md")),
    ("src/lib.rs", include_str!("../../template/src/lib.rs")),
    (
        "tests/counter.rs",
        include_str!("../../template/tests/counter.rs"),
    ),
];

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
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

/// Creates the project, and gives the name of its package. No file is ever overwritten.
pub(crate) fn create(directory: &Path) -> Result<String, Error> {
    let failed = |cause| Error::Create(directory.to_owned(), cause);
    let root = std::path::absolute(directory).map_err(failed)?;
    // Cargo puts the target directory in a list of search paths.
    let is_usable = |path: &str| !path.contains(char::is_control);
    if !root.to_str().is_some_and(is_usable) || std::env::join_paths([&root]).is_err() {
        return Err(Error::UnusablePath(root));
    }
    fs::create_dir_all(&root).map_err(failed)?;
    let mut entries = fs::read_dir(&root).map_err(failed)?;
    if !entries.all(|entry| entry.is_ok_and(|entry| entry.file_name() == ".git")) {
        return Err(Error::NotEmpty(directory.to_owned()));
    }

    let package = name::for_directory(&root.file_name().unwrap_or_default().to_string_lossy());
    for (path, text) in SDK_FILES {
        write_new(&root.join(SDK_DIRECTORY).join(path), text)?;
    }
    for (path, text) in TEMPLATE {
        let text = text
            .replace("{{package}}", &package)
            .replace("{{crate}}", &package.replace('-', "_"));
        write_new(&root.join(path), &text)?;
    }
    Ok(package)
}

fn write_new(path: &Path, text: &str) -> Result<(), Error> {
    path.parent()
        .map_or(Ok(()), fs::create_dir_all)
        .and_then(|()| fs::File::create_new(path)?.write_all(text.as_bytes()))
        .map_err(|cause| Error::Create(path.to_owned(), cause))
}
