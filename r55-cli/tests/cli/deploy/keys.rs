//! Where the key comes from, and where it must not go.

use std::process::Command;

use alloy_primitives::U256;
use serde_json::json;

use super::{KEY, RECORD, SENDER, Site};
use crate::support::{Run, artifact, encodings};
use crate::verify::write_project;

const PASSWORD: &str = " pässword ";
const CAST: &str = include_str!("keystores/cast.json");
const PBKDF2: &str = include_str!("keystores/pbkdf2.json");

#[test]
fn keystores_of_each_kind_sign() {
    let site = Site::new();
    for keystore in [CAST, include_str!("keystores/ethers.json"), PBKDF2] {
        site.scratch.write("key", keystore);
        let mut deploy = site.deploy("A.json --keystore key --again");
        deploy
            .env_remove("R55_PRIVATE_KEY")
            .env("R55_KEYSTORE_PASSWORD", PASSWORD)
            .succeeds();
    }
    assert_eq!(site.paid(), 3);
}

#[test]
fn a_keystore_and_its_password_may_be_saved_in_any_encoding() {
    let site = Site::new();
    for (keystore, password) in encodings(PBKDF2).into_iter().zip(encodings(PASSWORD)) {
        site.scratch.write("key", keystore);
        site.scratch.write("password", password);
        let mut deploy =
            site.deploy("A.json --keystore key --password-file password --dry-run --json");
        let said = deploy.env_remove("R55_PRIVATE_KEY").succeeds();
        assert!(said.contains(&SENDER.to_lowercase()), "{said}");
    }
    let padded = format!("\u{FEFF}{}\r\n", KEY[2..].to_uppercase());
    site.deploy("A.json")
        .env("R55_PRIVATE_KEY", padded)
        .succeeds();
    assert_eq!(site.paid(), 1);
}

#[test]
fn a_mistake_is_named_without_the_secret() {
    let site = Site::new();
    site.scratch.write("key", PBKDF2);
    site.scratch.write("bare", KEY);
    site.scratch
        .write("quoted", format!("{{\"version\": 3, \"crypto\": {KEY:?}}}"));
    site.scratch
        .write("huge", CAST.replace("8192", "1073741824"));
    let mut said = String::new();
    for (line, message) in [
        (
            "--keystore key",
            "give --password-file FILE, or set R55_KEYSTORE_PASSWORD",
        ),
        ("--keystore key --password-file bare", "wrong password"),
        ("--keystore bare", "not a keystore"),
        ("--keystore quoted", "its cipher is not"),
        ("--keystore huge", "more than 2 GiB"),
        (&format!("--keystore {KEY}"), "the file of --keystore"),
        (
            &format!("--keystore key --password-file {KEY}"),
            "the file of --password-file",
        ),
        (&format!("--private-key={KEY}"), "unexpected argument"),
    ] {
        said += &site.deploy(&format!("A.json {line}")).fails_saying(message);
    }
    for key in [
        &KEY[..64],
        &format!("{KEY}z"),
        &"0".repeat(64),
        &"f".repeat(64),
        "",
    ] {
        said += &site
            .deploy("A.json")
            .env("R55_PRIVATE_KEY", key)
            .fails_saying("is no private key");
    }
    site.deploy("A.json")
        .env_remove("R55_PRIVATE_KEY")
        .fails_saying("there is no key");
    assert!(!said.contains(&KEY[2..20]), "{said}");
    assert_eq!(site.paid(), 0);
}

#[test]
fn no_build_script_output_or_record_sees_a_secret() {
    let site = Site::new();
    write_project(&site.scratch, 1);
    site.scratch.write(
        "build.rs",
        r#"fn main() { std::fs::write("seen", format!("{:?}", Vec::from_iter(std::env::vars()))).unwrap() }"#,
    );
    let mut deploy = site.deploy("A");
    deploy
        .env("COPY", &KEY[2..])
        .env("R55_KEYSTORE_PASSWORD", PASSWORD)
        .env("PLAIN", "kept");
    // The record goes to the project's root.
    let output = deploy
        .current_dir(site.scratch.path("src"))
        .output()
        .unwrap();
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(said.contains("Deployed A at"), "{said}");
    let seen = site.scratch.read("seen");
    assert!(seen.contains("kept"));
    for text in [said, seen, site.scratch.read(RECORD)] {
        assert!(!text.contains(&KEY[2..20]) && !text.contains(PASSWORD));
    }
}

#[test]
fn an_argument_that_holds_the_key_is_refused_and_not_quoted() {
    let site = Site::new();
    let mut artifact = artifact();
    artifact["abi"] = json!([{
        "type": "constructor",
        "inputs": [{ "name": "seed", "type": "uint256" }],
        "stateMutability": "payable",
    }]);
    site.scratch.write("A.json", artifact.to_string());
    site.scratch.write("key", PBKDF2);
    let decimal = KEY.parse::<U256>().unwrap().to_string();
    let refuses = |deploy: &mut Command, message| {
        let said = deploy.fails_saying(message).to_lowercase();
        assert!(
            !said.contains(&KEY[2..20]) && !said.contains(&decimal[..20]),
            "{said}"
        );
    };
    for line in [
        KEY.to_owned(),
        format!("A.json {KEY}"),
        format!("A.json {decimal}"),
        format!("A.json [{}]", KEY[2..].to_uppercase()),
        format!("A.json 1 --salt={KEY}"),
        format!("A.json 1 --record {KEY}"),
        format!("A.json {KEY} --dry-run --from {SENDER}"),
    ] {
        refuses(&mut site.deploy(&line), "holds the private key");
    }
    let mut deploy = site.deploy(&format!("A.json {KEY} --keystore key"));
    deploy
        .env_remove("R55_PRIVATE_KEY")
        .env("R55_KEYSTORE_PASSWORD", PASSWORD);
    refuses(&mut deploy, "holds the private key");
    for option in [
        "from",
        "chain-id",
        "gas-limit",
        "wait",
        "max-fee",
        "priority-fee",
    ] {
        let mut deploy = site.deploy(&format!("A.json 1 --dry-run --{option} {KEY}"));
        refuses(&mut deploy, "invalid value for --");
    }
    site.deploy("A.json 1 --dry-run --from 0x12")
        .fails_saying("--from: an address has 40 hex digits");
    assert_eq!(site.paid(), 0);
    assert!(!site.scratch.path("deployments").exists());
}
