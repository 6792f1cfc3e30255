//! `r55 new`. Building the project that it makes is left to `.ci/distribution`.

use std::fs;
use std::process::Command;

use crate::sdk_repository::SdkRepository;
use crate::support::{Run, Scratch};

#[test]
fn any_directory_name_gives_a_package_that_cargo_accepts() {
    let scratch = Scratch::new();
    scratch.write("Cargo.toml", "[workspace]");
    let long = "x".repeat(200);
    for (directory, package) in [
        ("My  Token_", "my-token"),
        ("1inch", "contract-1inch"),
        ("-\"a'\\{{crate}}", "a-crate"),
        ("代币", "contract"),
        ("match", "match-contract"),
        ("test", "test-contract"),
        ("r55", "r55-contract"),
        ("serde-json", "serde-json-contract"),
        ("nested/erc20/", "erc20"),
        (&long, &long[..40]),
    ] {
        scratch
            .r55(&["new", "--vendor", "--", directory])
            .succeeds();
        let metadata = Command::new(env!("CARGO"))
            .args(["metadata", "--no-deps", "--offline", "--format-version=1"])
            .current_dir(scratch.path(directory))
            .succeeds();
        let metadata: serde_json::Value = serde_json::from_str(&metadata).unwrap();
        assert_eq!(metadata["packages"][0]["name"], package);
    }
}

#[test]
fn an_empty_directory_is_filled_and_any_other_is_left_alone() {
    let scratch = Scratch::new();
    let new = |directory| scratch.r55(&["new", "--vendor", directory]);
    new(".").succeeds();
    assert!(scratch.read("src/lib.rs").contains("#[contract]"));
    scratch.write("src/lib.rs", "mine");
    new(".").fails_saying("is not empty");
    new("src/lib.rs").fails_saying("cannot create");
    assert_eq!(scratch.read("src/lib.rs"), "mine");
}

#[test]
fn a_path_that_cargo_cannot_use_is_refused() {
    let scratch = Scratch::new();
    for directory in ["a:b", "a\x1bb"] {
        let mut new = scratch.r55(&["new", "--vendor", directory]);
        new.fails_saying("cargo cannot build in");
    }
    assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 0);
}

#[test]
fn a_fresh_repository_counts_as_empty() {
    let scratch = Scratch::new();
    scratch.write(".git/HEAD", "mine");
    scratch.r55(&["new", "--vendor", "."]).succeeds();
    assert_eq!(scratch.read(".git/HEAD"), "mine");
    assert!(scratch.path("Cargo.toml").exists());
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_output_is_an_error() {
    let full = fs::File::options().write(true).open("/dev/full").unwrap();
    Scratch::new()
        .r55(&["new", "--vendor", "h"])
        .stdout(full)
        .fails_saying("cannot write to standard output");
}

#[test]
fn a_git_project_is_a_few_files_that_pin_one_commit() {
    let sdk = SdkRepository::new();
    let (url, commit) = (&sdk.url, sdk.commit());
    let scratch = Scratch::new();
    let new = |directory| {
        sdk.r55(
            &scratch,
            &["new", directory, "--git", url, "--rev", &commit],
        )
    };
    new("online").succeeds();
    new("cached").env("CARGO_NET_OFFLINE", "true").succeeds();

    assert_eq!(fs::read_dir(scratch.path("cached")).unwrap().count(), 6);
    let pin = format!(r#"{{ git = "{url}", rev = "{commit}" }}"#);
    assert_eq!(scratch.read("cached/Cargo.toml").matches(&pin).count(), 3);
    let locked = format!("git+{url}?rev={commit}#{commit}");
    assert!(scratch.read("cached/Cargo.lock").contains(&locked));
}

#[test]
fn an_sdk_that_cannot_be_fetched_is_copied_unless_it_was_asked_for() {
    let sdk = SdkRepository::new();
    let scratch = Scratch::new();
    for (url, message) in [(&*sdk.url, "cannot fetch"), ("a/b", "is not a URL")] {
        let mut new = sdk.r55(&scratch, &["new", "a", "--git", url, "--rev", "main"]);
        new.fails_saying(message);
        assert!(!scratch.path("a").exists());
    }
    let mut offline = sdk.r55(&scratch, &["new", "a"]);
    offline.env("CARGO_NET_OFFLINE", "true").succeeds();
    assert!(scratch.path("a/r55-sdk/r55-test/Cargo.toml").exists());
}
