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

#[test]
fn what_would_break_or_leak_is_refused_with_nothing_changed() {
    let sdk = SdkRepository::new();
    let (url, commit) = (&sdk.url, sdk.commit());
    let project = vendored_project();
    let refuses = |arguments: &[&str], words: &str| {
        let before = files(&project, "");
        let said = sdk.r55(&project, arguments).fails_saying(words);
        assert!(files(&project, "") == before && !said.contains("t0ken"));
    };
    let with_token = url.replace("file://", "file://me:t0ken@");
    refuses(
        &["upgrade", "--git", &with_token, "--rev", &commit],
        "a password or a token",
    );

    let outside = "dependencies.eth-riscv-runtime.path = '../r55-sdk/eth-riscv-runtime'";
    project.write("fuzz/Cargo.toml", outside);
    refuses(
        &["upgrade", "--git", url, "--rev", &commit],
        "would still use the copy",
    );

    let fork = format!("[dependencies.r55-components]\ngit = '{url}'\nbranch = 'my-fix'\n");
    project.write("Cargo.toml", project.read("Cargo.toml") + &fork);
    refuses(&["upgrade"], "more than one place");
}

#[cfg(unix)]
#[test]
fn a_copy_that_a_link_leads_to_stays() {
    let sdk = SdkRepository::new();
    let [owner, project] = [(); 2].map(|()| vendored_project());
    std::fs::remove_dir_all(project.path("r55-sdk")).unwrap();
    std::os::unix::fs::symlink(owner.path("r55-sdk"), project.path("r55-sdk")).unwrap();
    let before = files(&owner, "");
    let arguments = ["upgrade", "--git", &sdk.url, "--rev", &sdk.commit()];
    sdk.r55(&project, &arguments).succeeds();
    assert!(files(&owner, "") == before);
    let manifest = project.read("Cargo.toml");
    assert!(manifest.contains(&sdk.url) && manifest.contains("exclude = [\"r55-sdk\"]"));
}
