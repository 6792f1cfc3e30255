use super::{MISMATCH, build_warnings, files, vendored_project};
use crate::sdk_repository::SdkRepository;
use crate::support::{Run, Scratch};

#[test]
fn every_form_of_dependency_moves_and_the_rest_stays_as_written() {
    let sdk = SdkRepository::new();
    let (url, old, new) = (&sdk.url, sdk.commit(), sdk.commit());
    let root = |rev: &str| {
        let text = format!(
            "\u{FEFF}# Ours.
[workspace]
members = [ 'token' ]

[workspace.dependencies]
sdk = {{package = \"eth-riscv-runtime\",git = \"{url}\",rev = \"{rev}\"}}  # Why.
# r55-components = {{ git = \"{url}\", rev = \"{rev}\" }}
"
        );
        text.replace('\n', "\r\n")
    };
    let member = |rev: &str| {
        format!(
            "package.name = 'token'
lib.path = 'lib.rs'

[dependencies]
sdk.workspace = true
other = {{ git = \"{url}\", rev = \"{old}\" }}

[target.'cfg(unix)'.dev-dependencies.r55]
git = \"{url}\"
default-features = false
# Pinned.
rev = \"{rev}\" # By hand.
"
        )
    };
    let project = Scratch::new();
    project.write("Cargo.toml", root(&old));
    project.write(
        "token/Cargo.toml",
        member(&old).replacen("\nrev", "\ntag", 1),
    );
    let warning = build_warnings(&project);
    assert!(warning.contains(MISMATCH), "{warning}");
    assert!(warning.contains(&format!("--git {url} --rev {old} r55-cli")));

    let before = files(&project, "");
    let mut absent = sdk.r55(&project, &["upgrade", "--rev", "absent"]);
    absent.fails_saying("cannot fetch commit absent");
    assert!(files(&project, "") == before);

    let shown = sdk.r55(&project, &["upgrade", "--rev", &new]).succeeds();
    assert!(shown.contains(&format!("+rev = \"{new}\"")), "{shown}");
    assert_eq!(project.read("Cargo.toml"), root(&new));
    assert_eq!(project.read("token/Cargo.toml"), member(&new));
}

#[test]
fn a_project_changes_kind_and_back() {
    let sdk = SdkRepository::new();
    let commit = sdk.commit();
    let project = vendored_project();
    let copy = files(&project, "r55-sdk");
    let manifest = project.read("Cargo.toml");
    let to_git = ["upgrade", "--git", &sdk.url, "--rev", &commit];

    project.write("r55-sdk/mine.rs", "mine");
    sdk.r55(&project, &to_git).fails_saying("r55-sdk/mine.rs");
    sdk.r55(&project, &to_git).arg("--force").succeeds();
    assert_eq!(project.read("r55-sdk-edits/r55-sdk/mine.rs"), "mine");
    assert!(!project.path("r55-sdk").exists());
    assert!(!project.read("Cargo.toml").contains("\"r55-sdk"));

    project.r55(&["upgrade", "--vendor"]).succeeds();
    assert!(files(&project, "r55-sdk") == copy);
    assert_eq!(project.read("Cargo.toml"), manifest);
}
