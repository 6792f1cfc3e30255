//! The same source gives the same bytes.

use std::fs;

use crate::project::{Project, succeeds};

/// With generated code, and a dependency that cargo knows by its absolute path.
fn project(elsewhere: &Project) -> Project {
    let helper = "#![no_std]\n#[inline(never)]\npub fn name() -> &'static str { file!() }";
    elsewhere.package("outside/helper", "helper", "", helper);
    elsewhere.write("Cargo.toml", "[workspace]\nmembers = ['outside/helper']");

    let project = Project::new();
    let source = r#"include!(concat!(env!("OUT_DIR"), "/generated.rs"));
        contract!(A, |x| x + black_box([helper::name(), GENERATED, file!()])[x as usize].len() as u64);"#;
    project.member(
        "a",
        &format!(
            "helper = {{ path = {:?} }}",
            elsewhere.path("outside/helper")
        ),
        source,
    );
    let script = r#"fn main() {
        let path = std::env::var("OUT_DIR").unwrap() + "/generated.rs";
        std::fs::write(path, "const GENERATED: &str = file!();").unwrap();
    }"#;
    project.write("members/a/build.rs", script);
    project
}

#[test]
fn directory_environment_and_profile_change_nothing() {
    let elsewhere = [Project::new(), Project::new()];
    let [plain, disturbed] = elsewhere.each_ref().map(project);
    plain.build();

    disturbed.workspace(
        "[profile.release]\nopt-level = 0\ndebug-assertions = true\nlto = 'off'\nstrip = true\nincremental = true\n\
         [profile.release.package.a]\noverflow-checks = false\nopt-level = 1\ncodegen-units = 9\ndebug = 2",
    );
    disturbed.write(
        ".cargo/config.toml",
        "[build]\nrustflags = ['-Copt-level=1']\nrustc-workspace-wrapper = 'false'",
    );
    succeeds(disturbed.command().envs([
        ("RUSTFLAGS", "-Ctarget-cpu=native"),
        ("CARGO_ENCODED_RUSTFLAGS", "-Cinstrument-coverage"),
        ("CARGO_BUILD_TARGET", "wasm32-unknown-unknown"),
        ("CARGO_INCREMENTAL", "1"),
        ("CARGO_PROFILE_R55_PANIC", "unwind"),
        ("CARGO_TERM_COLOR", "always"),
        ("RUSTC_WRAPPER", "false"),
        ("RUSTC_WORKSPACE_WRAPPER", "false"),
    ]));

    for file in ["A.json", "A.elf", "IA.sol"] {
        let [a, b] =
            [&plain, &disturbed].map(|project| fs::read(project.artifact_path(file)).unwrap());
        assert!(a == b, "{file} differs");
    }
}
