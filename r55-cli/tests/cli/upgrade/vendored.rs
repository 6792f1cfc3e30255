use std::fs;

use alloy_primitives::hex;
use sha2::{Digest, Sha256};

use super::{MISMATCH, build_warnings, files, vendored_project};
use crate::sdk_repository::commit;
use crate::support::{Run, Scratch};

const CHECKSUMS: &str = "r55-sdk/r55-sdk.sha256";
const LICENSE: &str = "r55-sdk/LICENSE-MIT";
const SOURCE: &str = "r55-sdk/r55/src/lib.rs";

/// Makes it look as if an earlier r55 had written this text.
fn backdate(project: &Scratch, path: &str, text: &str) {
    project.write(path, text);
    let ending = path.replace("r55-sdk/", "  ");
    let mut list = project.read(CHECKSUMS);
    if let Some(line) = list.lines().find(|line| line.ends_with(&ending)) {
        list = list.replace(&format!("{line}\n"), "");
    }
    let checksum = hex::encode(Sha256::digest(text));
    project.write(CHECKSUMS, format!("{list}{checksum}{ending}\n"));
}

#[test]
fn an_old_copy_is_noticed_and_becomes_a_new_one() {
    let project = vendored_project();
    let fresh = files(&project, "");
    backdate(&project, SOURCE, "old\n");
    project.write(SOURCE, "old\r\n");
    backdate(&project, "r55-sdk/r55/src/gone/mod.rs", "old");
    fs::remove_file(project.path(LICENSE)).unwrap();
    assert!(build_warnings(&project).contains(MISMATCH));

    let old = files(&project, "");
    let shown = project.r55(&["upgrade", "--dry-run"]).succeeds();
    for line in [
        "add r55-sdk/LICENSE-MIT",
        "delete r55-sdk/r55/src/gone/mod.rs",
        "update r55-sdk/r55/src/lib.rs",
    ] {
        assert!(shown.contains(line), "{shown}");
    }
    assert!(files(&project, "") == old);

    project.r55(&["upgrade"]).succeeds();
    assert!(files(&project, "") == fresh);
    assert!(!project.path("r55-sdk/r55/src/gone").exists());
    assert!(project.r55(&["upgrade"]).succeeds().contains("up to date"));
    assert!(!build_warnings(&project).contains(MISMATCH));
}

#[test]
fn edits_are_kept_or_merged() {
    let project = vendored_project();
    let new = project.read(SOURCE);
    backdate(&project, SOURCE, &format!("// Old.\n{new}"));
    commit(&project, "");
    project.write(SOURCE, format!("// Old.\n{new}// Mine.\n"));
    project.write(LICENSE, "mine");
    project.write("r55-sdk/r55/src/mine.rs", "mine");

    let shown = project.r55(&["upgrade"]).succeeds();
    assert!(shown.contains("merge r55-sdk/r55/src/lib.rs"), "{shown}");
    assert!(shown.contains("keep r55-sdk/LICENSE-MIT"), "{shown}");
    assert_eq!(project.read(SOURCE), format!("{new}// Mine.\n"));
    assert_eq!(project.read(LICENSE), "mine");
    assert_eq!(project.read("r55-sdk/r55/src/mine.rs"), "mine");
}

#[test]
fn a_conflict_changes_nothing_until_forced_and_is_then_saved() {
    let project = vendored_project();
    let new = project.read(SOURCE);
    for (edit, saved) in [("first", "r55-sdk-edits"), ("second", "r55-sdk-edits-2")] {
        backdate(&project, SOURCE, "old");
        project.write(SOURCE, edit);
        let before = files(&project, "");
        project.r55(&["upgrade"]).fails_saying(SOURCE);
        assert!(files(&project, "") == before);

        project.r55(&["upgrade", "--force"]).succeeds();
        assert_eq!(project.read(SOURCE), new);
        assert_eq!(project.read(&format!("{saved}/{SOURCE}")), edit);
    }
    assert_eq!(project.read(&format!("r55-sdk-edits/{SOURCE}")), "first");
}

#[test]
fn the_first_releases_files_are_told_from_edits() {
    let project = vendored_project();
    let fresh = files(&project, "r55-sdk");
    fs::remove_file(project.path(CHECKSUMS)).unwrap();
    project.write("Cargo.toml", include_str!("released_project.toml"));
    let path = "r55-sdk/eth-riscv-syscalls/Cargo.toml";
    let released = include_str!("released_crate.toml");
    assert!(build_warnings(&project).contains(MISMATCH));

    project.write(path, format!("# Mine.\n{released}"));
    project.r55(&["upgrade"]).fails_saying(path);
    project.write(path, released);
    project.r55(&["upgrade"]).succeeds();
    assert!(files(&project, "r55-sdk") == fresh);
}
