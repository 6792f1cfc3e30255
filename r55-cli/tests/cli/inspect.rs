//! `r55 inspect`, and the reader that the other commands share with it.

use std::fs::File;

use alloy_primitives::hex;
use serde_json::json;

use crate::support::{CONSTRUCTOR, DEPLOYED, Run, Scratch, artifact, elf, encodings};

fn inspect(contents: impl AsRef<[u8]>) -> String {
    let scratch = Scratch::new();
    scratch.write("code", contents);
    scratch.r55(&["inspect", "code"]).succeeds()
}

#[track_caller]
fn refused(contents: impl AsRef<[u8]>, message: &str) {
    let scratch = Scratch::new();
    scratch.write("code", contents);
    scratch.r55(&["inspect", "code"]).fails_saying(message);
}

#[test]
fn an_artifact_shows_its_version_sizes_and_functions_in_any_encoding() {
    let shown = inspect(artifact().to_string());
    for line in [
        "R55 version     1",
        "Deployed code   36 bytes of 65536",
        "  Instructions  8 bytes",
        "  Data          3 bytes",
        "Zeroed memory   5 bytes",
        "Creation code   52 bytes",
        "  0x70a08231    balanceOf(address) view",
    ] {
        assert!(
            shown.lines().any(|it| it == line),
            "{line} is not in:\n{shown}"
        );
    }
    for bytes in encodings(&format!("{:#}", artifact())) {
        assert_eq!(inspect(bytes), shown);
    }
}

#[test]
fn hex_reads_as_binary_does_however_it_is_written() {
    let shown = inspect(hex::decode(DEPLOYED).unwrap());
    assert!(
        shown.contains("36 bytes") && !shown.contains("Creation"),
        "{shown}"
    );
    let (start, end) = DEPLOYED.split_at(31);
    for text in [
        DEPLOYED.to_owned(),
        format!("0x{DEPLOYED}"),
        format!("0X{}", DEPLOYED.to_uppercase()),
        format!("\n 0x{start}\n\t{end}\n"),
        format!("\"0x{DEPLOYED}\""),
    ] {
        for bytes in encodings(&text) {
            assert_eq!(inspect(bytes), shown, "{text}");
        }
    }
}

#[test]
fn creation_data_on_standard_input_shows_its_arguments() {
    let scratch = Scratch::new();
    scratch.write("code", format!("{DEPLOYED}{CONSTRUCTOR}{:064x}", 7));
    let input = File::open(scratch.path("code")).unwrap();
    let shown = scratch.r55(&["inspect", "-"]).stdin(input).succeeds();
    assert!(shown.contains("Arguments       32 bytes"), "{shown}");
}

#[test]
fn what_is_not_r55_code_is_named() {
    refused("", "there is no code");
    refused("0x6080604052", "EVM code (5 bytes)");
    refused(hex!("6080604052"), "binary EVM code");
    refused(
        r#"{"bytecode":"0x6080","deployedBytecode":"0x60"}"#,
        "EVM code",
    );
    refused(format!("ef0100{:040x}", 1), "EIP-7702 delegation");
    refused(elf(), "`r55 pack`");
    refused(&DEPLOYED[..70], "cut short");
    refused(&DEPLOYED[..71], "odd number of digits (71)");
    refused("ef52353509", "version 9");
    refused("\nef52\x1b[2J", r"line 2 has '\u{1b}'");
    refused("{\"abi\": [", "not valid JSON");
    refused("[]", "not an artifact");
    refused(vec![b'0'; (16 << 20) + 1], "limit of 16 MiB");

    let mut mixed = artifact();
    mixed["deployedBytecode"]["object"] = DEPLOYED.replace("010203", "010204").into();
    refused(mixed.to_string(), "not what its bytecode deploys");
    Scratch::new()
        .r55(&["inspect", "absent"])
        .fails_saying("absent: No such file");
}

#[test]
fn text_from_a_file_cannot_drive_the_terminal() {
    let mut artifact = artifact();
    artifact["compiler"] = json!({ "rustc": "\x1b[2J\r\n\u{9b}\u{202e}" });
    let shown = inspect(artifact.to_string());
    assert!(shown.contains(r"\u{1b}[2J\r\n\u{9b}\u{202e}"), "{shown:?}");

    artifact["abi"][0]["type"] = "\x1b[2J".into();
    refused(artifact.to_string(), "entry 1 of the ABI");
}
