//! Children are found wherever cargo finds them, as the user's workspace has them.

use std::process::Command;

use cargo_metadata::MetadataCommand;
use eth_riscv_vm::Image;

use crate::project::{Project, succeeds, with_prelude};

const PATCHED_SDK: &str = "[patch.crates-io]\neth-riscv-runtime = { path = 'members/sdk' }\n";
const REGISTRY_SDK: &str = "eth-riscv-runtime = '0.1'\n";

#[test]
fn a_factory_holds_exactly_the_children_that_it_deploys() {
    let project = Project::new();
    let children =
        "contract!(One, |_| 1); contract!(Two, |_| One::deploy()); contract!(Idle, |_| 3);";
    project.member("z-children", "", children);
    let factory =
        "contract!(Factory, |x| if x == 1 { kids::One::deploy() } else { kids::Two::deploy() });
                   contract!(Caller, |_| 0);";
    project.member(
        "factory",
        "kids = { package = 'z-children', path = '../z-children' }",
        factory,
    );
    let table = project.build().stdout;

    assert_eq!(project.child_code("Factory", 1), project.creation("One"));
    assert_eq!(project.child_code("Factory", 2), project.creation("Two"));
    assert_eq!(project.child_code("Two", 0), project.creation("One"));
    let attached = |name| {
        Image::parse(&project.deployed(name))
            .unwrap()
            .attachments
            .len()
    };
    assert_eq!(
        attached("Factory"),
        project.creation("One").len() + project.creation("Two").len()
    );
    assert_eq!(attached("Caller"), 0);
    assert!(table.find("Two").unwrap() < table.find("Factory").unwrap());
}

#[test]
fn a_path_dependency_has_its_features_and_its_own_level() {
    let project = Project::new();
    project.workspace(PATCHED_SDK);
    let manifest =
        format!("{REGISTRY_SDK}[features]\nbig = []\n[package.metadata.r55]\nopt-level = 3");
    let source = "contract!(Child, |_| if cfg!(feature = \"big\") { 100 } else { 1 }); contract!(Idle, |_| 0);";
    project.package("outside/child", "child", &manifest, &with_prelude(source));
    let dependency = "child = { path = '../../outside/child', features = ['big'] }";
    project.member(
        "factory",
        dependency,
        "contract!(Factory, |_| child::Child::deploy());",
    );
    succeeds(project.command().arg("--offline"));

    assert_eq!(project.call("Child", 0), Ok(100));
    assert_eq!(project.child_code("Factory", 0), project.creation("Child"));
    assert_eq!(project.artifact("Child")["compiler"]["optLevel"], "3");
    assert_eq!(project.artifact("Factory")["compiler"]["optLevel"], "s");
    assert!(!project.artifact_path("Idle.json").exists());
}

#[test]
fn git_and_registry_children_follow_the_lock_file_in_any_cargo_home() {
    let project = Project::new();
    project.workspace(PATCHED_SDK);
    let vendor = "[source.crates-io]\nreplace-with = 'local'\n[source.local]\ndirectory = 'outside/registry'";
    project.write(".cargo/config.toml", vendor);
    project.package(
        "outside/registry/published",
        "published",
        REGISTRY_SDK,
        &with_prelude("contract!(Published, |x| x + 5);"),
    );
    project.write(
        "outside/registry/published/.cargo-checksum.json",
        r#"{"files":{}}"#,
    );

    let git = |arguments: &[&str]| {
        let mut git = Command::new("git");
        git.current_dir(project.path("outside/git"));
        succeeds(
            git.args(["-c", "user.name=test", "-c", "user.email=test@example.com"])
                .args(arguments),
        );
    };
    let commit = |step: u64| {
        project.package(
            "outside/git",
            "cloned",
            REGISTRY_SDK,
            &with_prelude(&format!("contract!(Cloned, |x| x + {step});")),
        );
        git(&["init"]);
        git(&["add", "."]);
        git(&["commit", "--no-gpg-sign", "-m", "Change the step"]);
    };
    commit(1);
    let url = project
        .path("outside/git")
        .display()
        .to_string()
        .replace(' ', "%20");
    let source = "contract!(Factory, |x| if x == 0 { cloned::Cloned::deploy() } else { published::Published::deploy() });";
    project.member(
        "factory",
        &format!("published = '0.1'\ncloned = {{ git = 'file://{url}' }}"),
        source,
    );

    let build_in = |home| {
        let mut command = project.command();
        command
            .env_remove("R55_OFFLINE")
            .env_remove("CARGO_NET_OFFLINE");
        succeeds(command.env("CARGO_HOME", project.path(home)));
        assert_eq!(project.call("Cloned", 10), Ok(11));
        assert_eq!(project.call("Published", 10), Ok(15));
        assert_eq!(project.child_code("Factory", 0), project.creation("Cloned"));
        assert_eq!(
            project.child_code("Factory", 1),
            project.creation("Published")
        );
        std::fs::read(project.artifact_path("Cloned.elf")).unwrap()
    };
    let first = build_in("outside/home");
    commit(2);
    std::fs::remove_dir_all(project.path("out put")).unwrap();
    assert!(first == build_in("outside/another home"));
}

#[test]
fn only_default_members_that_are_not_skipped_are_built() {
    let project = Project::new();
    project.workspace("default-members = ['members/a', 'members/host']");
    project.member("a", "", "contract!(A, |_| 1);");
    project.member("b", "", "contract!(B, |_| 2);");
    project.member(
        "host",
        "[package.metadata.r55]\nskip = true",
        "extern crate std;",
    );
    project.build();
    assert_eq!(project.artifact_files(), ["A.elf", "A.json", "IA.sol"]);
    succeeds(project.command().current_dir(project.path("members/b/src")));
    assert_eq!((project.call("A", 0), project.call("B", 0)), (Ok(1), Ok(2)));
}

#[test]
fn the_sdk_refuses_a_ruint_whose_shifts_miss_overflow() {
    let workspace = MetadataCommand::new().no_deps().exec().unwrap();
    let mut packages = workspace.packages.iter();
    let sdk = packages.find(|it| it.name == "eth-riscv-runtime").unwrap();
    let ruint = sdk
        .dependencies
        .iter()
        .find(|it| it.name == "ruint")
        .unwrap();
    let accepts = |version: &str| ruint.req.matches(&version.parse().unwrap());
    assert!(accepts("1.20.0") && !accepts("1.19.9") && !accepts("1.17.0"));
}
