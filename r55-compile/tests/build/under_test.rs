//! A test builds its package with its own features, or with `R55_BUILD_FLAGS`.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::project::{Project, SDK, succeeds, with_prelude};

/// The stand-in SDK builds only for RISC-V, so on the host the package is empty.
fn project() -> Project {
    let project = Project::new();
    let manifest = format!(
        "[target.'cfg(target_os = \"none\")'.dependencies]\n{SDK}\
         [features]\ndefault = ['one']\none = []\ntwo = []\nstd = []"
    );
    let source = with_prelude(
        r#"#[cfg(feature = "std")] extern crate std;
        contract!(A, |_| cfg!(feature = "one") as u64 + 2 * cfg!(feature = "two") as u64);"#,
    );
    let source = format!("#![cfg(target_os = \"none\")]\n{source}");
    project.package("members/a", "a", &manifest, &source);
    project
}

#[test]
#[ignore = "other tests run it in place of a scratch project's test"]
fn build_the_package_under_test() {
    let directory = env::var_os("CARGO_MANIFEST_DIR").unwrap();
    if let Err(error) = r55_compile::build_for_test(&Path::new(&directory).join("Cargo.toml")) {
        eprintln!("{error}");
    }
}

fn builder_in(project: &Project, executable: &Path) -> Command {
    let mut command = Command::new(executable);
    command
        .args(["build_the_package_under_test", "--ignored", "--nocapture"])
        .env("CARGO_MANIFEST_DIR", project.path("members/a"))
        .env("CARGO_TARGET_DIR", project.path("out put"));
    command
}

/// Has cargo build the package's test, and runs this program in its place. A test that linked the
/// builder itself would take minutes to compile.
fn cargo_test(project: &Project, flags: &[&str]) -> String {
    let target = TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["test", "--lib", "--no-run", "--message-format=json"]);
    cargo.args(flags).arg("--target-dir").arg(target.path());
    let messages = succeeds(cargo.current_dir(project.path("members/a"))).stdout;
    let mut messages = messages.lines().flat_map(serde_json::from_str::<Value>);
    let test = messages.find(|it| it["executable"].is_string()).unwrap();
    let executable = Path::new(test["executable"].as_str().unwrap());
    fs::remove_file(executable).unwrap();
    fs::hard_link(env::current_exe().unwrap(), executable).unwrap();
    succeeds(&mut builder_in(project, executable)).stderr
}

#[test]
fn the_contract_gets_the_features_of_the_test() {
    let project = project();
    project.build();
    let plain = project.artifact("A");
    cargo_test(&project, &["--features=two"]);
    assert_eq!(project.call("A", 0), Ok(3));
    assert_eq!(
        project.artifact("A")["compiler"]["features"],
        json!(["two"])
    );
    let stderr = cargo_test(&project, &[]);
    assert!(!stderr.contains("warning"), "{stderr}");
    assert_eq!(project.artifact("A"), plain);
    cargo_test(&project, &["--no-default-features"]);
    assert_eq!(project.call("A", 0), Ok(0));

    let stderr = cargo_test(&project, &["--features=std"]);
    assert!(
        stderr.contains("a feature of this test needs `std`"),
        "{stderr}"
    );
    assert_eq!(project.artifact("A"), plain);
}

#[test]
fn a_variable_gives_the_flags_when_cargo_does_not() {
    let project = project();
    let mut builder = builder_in(&project, &env::current_exe().unwrap());
    let stderr = succeeds(&mut builder).stderr;
    assert!(stderr.contains("cannot tell which features"), "{stderr}");
    assert_eq!(project.call("A", 0), Ok(1));

    succeeds(builder.env("R55_BUILD_FLAGS", "--no-default-features -F two --locked"));
    assert_eq!(project.call("A", 0), Ok(2));
    assert_eq!(project.artifact("A")["compiler"]["locked"], true);

    let stderr = succeeds(builder.env("R55_BUILD_FLAGS", "--release")).stderr;
    assert!(
        stderr.contains("bad R55_BUILD_FLAGS: unexpected argument '--release'"),
        "{stderr}"
    );
}
