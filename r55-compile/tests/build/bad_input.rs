//! Each way for a project to be wrong has its own message.

use std::fs;

use crate::project::{Project, fails_saying};

#[test]
fn a_compile_error_is_rustcs_and_keeps_the_artifacts() {
    let project = Project::new();
    project.member("a", "", "contract!(A, |_| 1);");
    project.build();
    project.member("a", "", "contract!(A, |_| \"one\");");
    fails_saying(
        &mut project.command(),
        &[
            "error[E0308]: mismatched types",
            "--> members/a/src/lib.rs:4:18",
        ],
    );
    let mut elsewhere = project.command();
    elsewhere.current_dir(project.path("members/a/src"));
    let plain = fails_saying(&mut elsewhere, &["--> lib.rs:4:18"]);
    assert!(!plain.contains('\x1b'), "{plain}");
    elsewhere.env_remove("NO_COLOR").env("CLICOLOR_FORCE", "1");
    fails_saying(&mut elsewhere, &["\x1b[0mlib.rs:4:18"]);
    assert_eq!(project.call("A", 0), Ok(1));
}

#[test]
fn a_cycle_is_named() {
    let project = Project::new();
    let source = "contract!(A, |_| B::deploy()); contract!(B, |_| C::deploy()); contract!(C, |_| B::deploy());";
    project.member("a", "", source);
    fails_saying(&mut project.command(), &["deployment cycle: B -> C -> B\n"]);
    project.member("a", "", "contract!(A, |_| A::deploy());");
    fails_saying(&mut project.command(), &["deployment cycle: A -> A\n"]);
}

#[test]
fn the_original_sdks_size_limit_is_exact_and_comes_with_advice() {
    let project = Project::new();
    project.use_original_sdk();
    let with_table = |len: usize| {
        let source = format!("static TABLE: [u8; {len}] = [7; {len}];");
        project.member(
            "a",
            "",
            &format!("{source} contract!(A, |_| black_box(&TABLE)[0].into());"),
        );
    };
    with_table(60_000);
    project.build();
    let room = 60_000 + 65_536 - project.deployed("A").len();
    with_table(room);
    project.build();
    with_table(room + 1);
    let message = "the deployed code of A is 65537 bytes, 1 over the limit of 65536";
    fails_saying(
        &mut project.command(),
        &[message, "opt-level", "a::TABLE", "a later SDK"],
    );
}

#[test]
fn two_contracts_of_one_name_are_both_named() {
    let project = Project::new();
    project.member("a", "", "contract!(Token, |_| 1);");
    project.member("b", "", "pub mod inner { crate::contract!(Token, |_| 2); }");
    fails_saying(
        &mut project.command(),
        &["a::Token (v0.1.0) and b::inner::Token (v0.1.0)"],
    );
}

#[test]
fn an_undefined_symbol_is_named() {
    let project = Project::new();
    project.member(
        "a",
        "",
        "unsafe extern \"C\" { safe fn absent() -> u64; } contract!(A, |_| absent());",
    );
    fails_saying(&mut project.command(), &["undefined symbol: absent"]);
}

#[test]
fn a_malformed_description_names_its_contract() {
    let project = Project::new();
    project.member("a", "", "contract!(A, |_| 1, || (), \"7\");");
    fails_saying(
        &mut project.command(),
        &["cannot get the ABI of a::A", "malformed"],
    );
}

#[test]
fn wrong_selections_and_settings_are_explained() {
    let project = Project::new();
    fails_saying(&mut project.command(), &["found no contract"]);
    project.member("a", "", "");
    fails_saying(&mut project.command(), &["found no contract"]);
    fails_saying(
        project.command().args(["-p", "b"]),
        &["`b` is not a contract package", "[a]"],
    );
    fails_saying(
        project.command().args(["--manifest-path", "no/Cargo.toml"]),
        &["no/Cargo.toml"],
    );

    project.member("a", "[package.metadata.r55]\nopt-level = 4", "");
    fails_saying(
        &mut project.command(),
        &["a/Cargo.toml", "opt-level must be", "not 4"],
    );
    project.member("a", "[package.metadata.r55]\nopt_level = 3", "");
    fails_saying(&mut project.command(), &["unknown field `opt_level`"]);

    project.member("a", "absent = '1'", "");
    fs::create_dir(project.path("home")).unwrap();
    let mut offline = project.command();
    offline
        .env("CARGO_HOME", project.path("home"))
        .env("R55_OFFLINE", "1");
    fails_saying(
        &mut offline,
        &["no matching package named `absent`", "offline"],
    );
}
