//! `r55 upgrade`, and the warning that asks for it.

mod git;
mod vendored;

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use crate::support::{Run, Scratch};

const MISMATCH: &str = "help: run `r55 upgrade";

/// It has no lock file, which cargo would need the registry to update.
fn vendored_project() -> Scratch {
    let project = Scratch::new();
    project.r55(&["new", "--vendor", "."]).succeeds();
    fs::remove_file(project.path("Cargo.lock")).unwrap();
    project
}

fn files(project: &Scratch, folder: &str) -> BTreeMap<PathBuf, Vec<u8>> {
    let root = project.path(folder);
    let walk = walkdir::WalkDir::new(&root).into_iter();
    let paths = walk.map(|entry| entry.unwrap().into_path());
    let read = |path: PathBuf| {
        let contents = fs::read(&path).unwrap();
        (path.strip_prefix(&root).unwrap().to_owned(), contents)
    };
    paths.filter(|path| path.is_file()).map(read).collect()
}

/// What `r55 build` says before it builds anything.
fn build_warnings(project: &Scratch) -> String {
    let mut build = project.r55(&["build", "--package", "absent"]);
    build.fails_saying("absent")
}

#[test]
fn what_cannot_be_upgraded_is_named() {
    let project = Scratch::new();
    let upgrade = || project.r55(&["upgrade"]);
    upgrade().fails_saying("there is no Cargo.toml");
    project.write("Cargo.toml", "[package");
    upgrade().fails_saying("unclosed table");

    let package = "package.name = 'a'\nlib.path = 'a.rs'\n";
    project.write("Cargo.toml", format!("{package}dependencies.r55 = '0.1'"));
    upgrade().fails_saying("depends on R55's SDK");

    let sdk = concat!(env!("CARGO_MANIFEST_DIR"), "/../eth-riscv-runtime");
    let dependency = format!("dependencies.eth-riscv-runtime.path = {sdk:?}");
    project.write("Cargo.toml", format!("{package}{dependency}"));
    upgrade().fails_saying("update that checkout");
    assert!(!build_warnings(&project).contains(MISMATCH));
}
