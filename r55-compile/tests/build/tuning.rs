//! How the builder chooses between small code and fast code.

use serde_json::json;

use crate::project::{Project, succeeds, with_prelude};

/// Only fast code unrolls its inner loops.
const MIXER: &str = "
    #![no_std]
    #[inline]
    pub fn mix<const N: usize>(rounds: u64) -> u64 {
        let mut state = [rounds; N];
        for _ in 0..rounds {
            macro_rules! steps { ($($by:literal)*) => {$(
                for i in 0..N {
                    state[i] = state[i].rotate_left($by) ^ state[(i + 1) % N].wrapping_mul($by);
                }
            )*}}
            steps!(3 5 7 11 13 17 19 23 29 31);
        }
        state[0]
    }
    #[inline(never)]
    pub fn without_a_loop(mut x: u64) -> u64 {
        #[inline(never)]
        fn step(x: u64, by: u64) -> u64 { x.rotate_left(5).wrapping_mul(by) }
        macro_rules! steps { ($($by:literal)*) => {$( x ^= step(step(x, $by), x); )*}}
        steps!(3 5 7 11 13 17 19 23 29 31 37 41 43 47 53 59 61 67 71 73 79 83 89 97);
        x
    }
    pub fn double(x: u64) -> u64 { x.wrapping_mul(2) }";

const USES_MIXER: &str = "mixer = { path = '../mixer' }\n";

fn project() -> Project {
    let project = Project::new();
    project.package("members/mixer", "mixer", "", MIXER);
    project
}

/// A contract that computes, and has a table of this length.
fn with_table(len: usize) -> String {
    format!(
        "static TABLE: [u8; {len}] = [7; {len}];
        contract!(A, |x| {{ black_box(&TABLE); mixer::mix::<8>(x) }});"
    )
}

fn choice(project: &Project, name: &str) -> serde_json::Value {
    let compiler = &project.artifact(name)["compiler"];
    json!([compiler["optLevel"], compiler["optLevelChosenBy"]])
}

#[test]
fn only_a_contract_that_computes_gets_fast_code() {
    let project = project();
    let source = "
        contract!(Heavy, mixer::mix::<8>);
        contract!(Light, mixer::double);
        contract!(Straight, mixer::without_a_loop);";
    project.member("a", USES_MIXER, source);
    project.build();
    assert_eq!(choice(&project, "Heavy"), json!(["3", "builder"]));
    assert_eq!(choice(&project, "Light"), json!(["s", "builder"]));
    assert_eq!(choice(&project, "Straight"), json!(["s", "builder"]));
    for (name, sdk) in [("Heavy", "fast"), ("Light", "small")] {
        assert_eq!(project.artifact(name)["compiler"]["sdk"], sdk);
    }
    let (fast, answer) = (project.deployed("Heavy"), project.call("Heavy", 3));

    let settings = format!("{USES_MIXER}[package.metadata.r55]\nopt-level = 's'");
    project.member("a", &settings, source);
    project.build();
    assert_eq!(choice(&project, "Heavy"), json!(["s", "package"]));
    assert!(project.deployed("Heavy").len() < fast.len());
    assert_eq!(project.call("Heavy", 3), answer);
}

#[test]
fn fast_code_that_does_not_fit_gives_way_to_smaller() {
    let project = project();
    project.member("a", USES_MIXER, &with_table(60_000));
    project.build();
    let (room, answer) = (
        60_000 + 65_536 - project.deployed("A").len(),
        project.call("A", 3),
    );

    project.member("a", USES_MIXER, &with_table(room + 100));
    assert!(project.build().stderr.contains("Shrinking A to opt-level"));
    let (artifact, code) = (project.artifact("A"), project.deployed("A"));
    let compiler = &artifact["compiler"];
    assert_ne!(compiler["llvmArgs"], json!(["-inline-threshold=500"]));
    assert!(code.len() <= 65_536 && artifact.get("parts").is_none());
    assert_eq!(project.call("A", 3), answer);

    // The choice does not depend on what earlier builds left.
    let elsewhere = project.path("elsewhere");
    succeeds(project.command().env("CARGO_TARGET_DIR", &elsewhere));
    assert_eq!(
        std::fs::read(elsewhere.join("r55/A.json")).unwrap(),
        std::fs::read(project.artifact_path("A.json")).unwrap()
    );
}

#[test]
fn what_fits_at_no_fast_step_goes_in_parts_at_level_3() {
    let project = project();
    let ballast = "pub fn ballast() { #[cfg(r55_fast)] core::hint::black_box(&[1_u8; 2000]); }";
    project.write(
        "members/sdk/src/lib.rs",
        &[include_str!("fixtures/sdk.rs"), ballast].concat(),
    );
    let small = format!("{USES_MIXER}[package.metadata.r55]\nopt-level = 's'");
    project.member("a", &small, &with_table(60_000));
    project.build();
    let (room, answer) = (
        60_000 + 65_536 - project.deployed("A").len(),
        project.call("A", 3),
    );

    // Smaller code is tried only if small code would fit.
    for (len, tries) in [(room - 20, true), (room + 100, false)] {
        let source =
            with_table(len).replace("black_box(", "eth_riscv_runtime::ballast(); black_box(");
        project.member("a", USES_MIXER, &source);
        let said = project.build().stderr;
        assert_eq!(said.matches("Shrinking").count() > 1, tries, "{said}");
        assert_eq!(said.contains("Restoring"), tries, "{said}");
        assert_eq!(choice(&project, "A"), json!(["3", "builder"]));
        assert_eq!(project.artifact("A")["compiler"]["llvmArgs"], json!([]));
        assert!(!project.parts("A").is_empty());
        assert_eq!(project.call("A", 3), answer);
    }
}

#[test]
fn a_child_gets_smaller_code_if_its_parent_needs_the_room() {
    let project = project();
    let build = |len: usize| {
        let source = format!(
            "contract!(Child, mixer::mix::<8>);
            static TABLE: [u8; {len}] = [7; {len}];
            contract!(Parent, |_| {{ black_box(&TABLE); Child::deploy() }});"
        );
        project.member("a", USES_MIXER, &source);
        project.build().stderr
    };
    assert!(!build(60_000).contains("Shrinking"));
    let fast = project.creation("Child");

    let said = build(60_000 + 65_536 - project.deployed("Parent").len() + 100);
    assert!(said.contains("Shrinking Child") && said.contains("since Parent is too large"));
    assert!(project.creation("Child").len() < fast.len());
    assert_eq!(project.child_code("Parent", 0), project.creation("Child"));
}

#[test]
fn the_original_sdk_is_built_as_it_was_released() {
    let project = project();
    project.use_original_sdk();
    project.member(
        "a",
        USES_MIXER,
        "contract!(Heavy, mixer::mix::<8>); fn unused() {}",
    );
    let run = project.build();
    assert_eq!(
        run.stderr.matches("is never used").count(),
        1,
        "{}",
        run.stderr
    );
    assert_eq!(choice(&project, "Heavy"), json!(["s", "builder"]));
    assert_eq!(project.artifact("Heavy")["compiler"]["sdk"], "original");
    assert_eq!(project.artifact("Heavy")["imageVersion"], 1);
    assert!(project.deployed("Heavy").starts_with(b"\xEFR55\x01"));
    assert_eq!(project.call("Heavy", 0), Ok(0));
}

#[test]
fn a_librarys_generic_code_counts_in_the_root_package_too() {
    let project = project();
    let dependencies = "eth-riscv-runtime = { path = 'members/sdk' }
        mixer = { path = 'members/mixer' }
        [workspace]";
    let source = with_prelude("contract!(Heavy, mixer::mix::<8>);");
    project.package(".", "root", dependencies, &source);
    project.build();
    assert_eq!(choice(&project, "Heavy"), json!(["3", "builder"]));
}
