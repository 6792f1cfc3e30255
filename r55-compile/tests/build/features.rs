//! Cargo's flags for features and for the lock file.

use std::fs;

use serde_json::json;

use crate::project::{Project, fails_saying, succeeds};

#[test]
fn features_choose_the_code_and_are_recorded() {
    let project = Project::new();
    let features = "[features]\ndefault = ['one']\none = []\ntwo = []\nfour = []";
    let source = r#"contract!(A, |_| cfg!(feature = "one") as u64
        + 2 * cfg!(feature = "two") as u64 + 4 * cfg!(feature = "four") as u64);"#;
    project.member("a", features, source);
    let build = |flags: &[&str]| {
        succeeds(project.command().args(flags));
        let compiler = &project.artifact("A")["compiler"];
        let recorded = ["features", "allFeatures", "noDefaultFeatures"].map(|key| &compiler[key]);
        (project.call("A", 0).unwrap(), json!(recorded))
    };
    assert_eq!(build(&[]), (1, json!([[], false, false])));
    let plain = project.artifact("A");
    assert_eq!(build(&["--all-features"]), (7, json!([[], true, false])));
    assert_eq!(
        build(&["--no-default-features", "--features", "two, four", "-Ftwo"]),
        (6, json!([["four", "two"], false, true]))
    );
    build(&[]);
    assert_eq!(project.artifact("A"), plain);
    fails_saying(
        project.command().args(["-F", "eight"]),
        &["feature", "eight"],
    );
}

#[test]
fn a_feature_need_be_in_only_one_of_the_selected_packages() {
    let project = Project::new();
    project.member(
        "child",
        "[features]\nbig = []\n[package.metadata.r55]\nopt-level = 3",
        r#"pub const BIG: bool = cfg!(feature = "big"); contract!(Child, |_| BIG as u64);"#,
    );
    project.member(
        "factory",
        "child = { path = '../child' }",
        "contract!(Factory, |x| if x == 0 { child::Child::deploy() } else { child::BIG as u64 });",
    );
    succeeds(project.command().args(["--features", "big"]));
    assert_eq!(project.call("Child", 0), Ok(1));
    assert_eq!(project.call("Factory", 1), Ok(1));
    assert_eq!(project.child_code("Factory", 0), project.creation("Child"));
    assert_eq!(project.artifact("Child")["compiler"]["optLevel"], "3");
}

#[test]
fn locked_leaves_the_lock_file_alone() {
    let project = Project::new();
    project.member("a", "", "contract!(A, |_| 1);");
    fails_saying(
        project.command().arg("--locked"),
        &["Cargo.lock", "--locked"],
    );
    assert!(!project.path("Cargo.lock").exists());
    project.build();
    succeeds(project.command().arg("--frozen"));
    assert_eq!(project.artifact("A")["compiler"]["locked"], true);

    let lock = || fs::read(project.path("Cargo.lock")).unwrap();
    let before = lock();
    project.member("b", "", "");
    fails_saying(project.command().arg("--frozen"), &["Cargo.lock"]);
    assert!(lock() == before);
}
