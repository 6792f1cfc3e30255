//! A crate that needs `std` gets one short error.

use crate::project::{Project, fails_saying};

const HEX: &str = "hex = { path = '../../outside/hex' }";
const HEX_WITHOUT_STD: &str = "hex = { path = '../../outside/hex', default-features = false }";

/// With a library that has `std` as a default feature.
fn project() -> Project {
    let project = Project::new();
    project.package(
        "outside/hex",
        "hex",
        "[features]\ndefault = ['std']\nstd = []",
        "#![cfg_attr(not(feature = \"std\"), no_std)] pub fn one() -> Option<u64> { Some(1) }",
    );
    project
}

#[track_caller]
fn fails_briefly(project: &Project, parts: &[&str]) -> String {
    let stderr = fails_saying(&mut project.command(), parts);
    let error = &stderr[stderr.find("error").unwrap()..];
    assert!(error.lines().count() <= 5, "{stderr}");
    stderr
}

#[test]
fn the_error_names_the_dependency_that_asks_for_std() {
    let project = project();
    project.member("a", HEX, "");
    let help = "`default-features = false` for `hex` in the Cargo.toml of `a`";
    let stderr = fails_briefly(&project, &["`hex v0.1.0` needs `std`", "a -> hex\n", help]);
    assert!(!stderr.contains("resolver"), "{stderr}");

    let features = "[features]\ndefault = ['hex/std']";
    let manifest = format!("{HEX_WITHOUT_STD}\n{features}");
    project.package("outside/codec", "codec", &manifest, "#![no_std]");
    let codec = "codec = { path = '../../outside/codec' }";
    project.member("a", &format!("{HEX_WITHOUT_STD}\n{codec}"), "");
    fails_briefly(&project, &["a -> codec -> hex\n", "false` for `codec`"]);

    project.member("a", &manifest, "");
    fails_briefly(&project, &["the feature `default` of `a` turns `std` on"]);
}

#[test]
fn a_contract_without_no_std_is_told_so() {
    let project = project();
    project.member("a", "", "");
    project.write("members/a/src/lib.rs", "pub const N: Option<u8> = None;");
    fails_briefly(
        &project,
        &["`a v0.1.0` needs `std`", "#![no_std]", "skip = true"],
    );
}

#[test]
fn the_first_resolver_is_named_only_when_it_breaks_the_build() {
    let project = project();
    project.write(
        "Cargo.toml",
        "[workspace]\nmembers = ['members/*']\nexclude = ['outside']",
    );
    let source = "contract!(A, |_| hex::one().unwrap());";
    project.member("a", HEX_WITHOUT_STD, source);
    project.build();

    project.member(
        "a",
        &format!("{HEX_WITHOUT_STD}\n[dev-dependencies]\n{HEX}"),
        source,
    );
    fails_briefly(
        &project,
        &["needs `std`", "a -> hex\n", "set `resolver = \"3\"`"],
    );
    project.workspace("");
    project.build();
    assert_eq!(project.call("A", 0), Ok(1));
}
