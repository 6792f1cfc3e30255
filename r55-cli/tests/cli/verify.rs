//! `r55 build` and `r55 verify`, against a node and against servers that misbehave.

use std::io::{self, BufRead, BufReader, Write};
use std::net::TcpListener;
use std::thread;

use serde_json::json;

use crate::node::Node;
use crate::support::{CONSTRUCTOR, DEPLOYED, Run, Scratch, artifact, elf, encodings};

const EMPTY_ACCOUNT: &str = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8";

/// Contracts `A` and `B`, on the builder's stand-in for the SDK, which compiles at once.
pub(crate) fn write_project(scratch: &Scratch, a_returns: u64) {
    let package =
        |name| format!("[package]\nname = '{name}'\nversion = '0.1.0'\nedition = '2024'\n");
    scratch.write("sdk/Cargo.toml", package("eth-riscv-runtime"));
    scratch.write(
        "sdk/src/lib.rs",
        include_str!("../../../r55-compile/tests/build/fixtures/sdk.rs"),
    );
    scratch.write(
        "Cargo.toml",
        package("app") + "[dependencies]\neth-riscv-runtime.path = 'sdk'",
    );
    scratch.write(
        "src/lib.rs",
        format!("#![no_std]\nuse eth_riscv_runtime::contract;\ncontract!(A, |_| {a_returns});\ncontract!(B, |_| 2);"),
    );
}

#[test]
fn only_the_code_that_the_source_builds_matches() {
    let scratch = Scratch::new();
    scratch.r55(&["build"]).fails_saying("--manifest-path");
    write_project(&scratch, 1);
    scratch
        .r55(&["build"])
        .current_dir(scratch.path("src"))
        .succeeds();
    let node = Node::start(&scratch);
    let a = &node.deploy(
        scratch.json("target/r55/A.json")["bytecode"]["object"]
            .as_str()
            .unwrap(),
    );
    let verify = |arguments: &[&str]| {
        scratch.r55(&[&["verify", "--rpc-url", &node.url], arguments].concat())
    };

    assert!(verify(&[a]).succeeds().contains(" is A ("));
    assert!(
        verify(&[a, "A", "-p", "app"])
            .succeeds()
            .contains(" is A (")
    );
    verify(&[a, "B"]).fails_saying("this is A, not B");
    verify(&[a, "C"]).fails_saying("no contract \"C\"; it builds A, B");
    verify(&[EMPTY_ACCOUNT]).fails_saying("there is no code");
    verify(&[&node.deploy("0x60016000f3")]).fails_saying("EVM code");

    write_project(&scratch, 3);
    verify(&[a, "A"]).fails_saying("another compiler");
}

#[test]
fn an_artifact_in_any_encoding_can_stand_for_the_source() {
    let scratch = Scratch::new();
    let node = Node::start(&scratch);
    let address = node.deploy(&format!("0x{DEPLOYED}{CONSTRUCTOR}"));
    let mut verify = scratch.r55(&["verify", &address, "--artifact=a", "--rpc-url", &node.url]);
    for bytes in encodings(&artifact().to_string()) {
        scratch.write("a", bytes);
        assert!(verify.succeeds().starts_with("Match"));
    }
    scratch.write("a", DEPLOYED.replace("010203", "010204"));
    verify.fails_saying("other R55 code");
}

/// The URL of a server that sends this once it has a request's headers, and then keeps silent.
fn serve(response: String) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/secret", listener.local_addr().unwrap());
    thread::spawn(move || {
        let (mut stream, _) = listener.accept()?;
        BufReader::new(&stream)
            .lines()
            .map_while(Result::ok)
            .find(String::is_empty);
        stream.write_all(response.as_bytes())?;
        io::copy(&mut stream, &mut io::sink())
    });
    url
}

#[test]
fn a_bad_node_or_address_is_named() {
    let scratch = Scratch::new();
    let verify = |address: &str, url: &str| scratch.r55(&["verify", address, "--rpc-url", url]);
    let huge = " ".repeat(65 << 20);
    for (status, body, message) in [
        (
            200,
            r#"{"error":{"message":"busy\u001b[2J\n"}}"#,
            r"it says: busy\u{1b}[2J\n",
        ),
        (200, r#"{"result":"0xzz"}"#, "not hex"),
        (200, r#"{"result":null}"#, "no JSON-RPC result"),
        (200, "<html>", "no JSON-RPC result"),
        (200, &huge, "limit of 64 MiB"),
        (401, "", "HTTP 401"),
    ] {
        let url = serve(format!(
            "HTTP/1.1 {status} X\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        ));
        let said = verify(EMPTY_ACCOUNT, &url).fails_saying(message);
        assert!(!said.contains("secret"), "{said}");
    }
    let silent = &serve(String::new());
    verify(EMPTY_ACCOUNT, silent)
        .arg("--timeout=1")
        .fails_saying("no answer in 1 s");
    verify(EMPTY_ACCOUNT, &silent.replace("http", "ws")).fails_saying("http:// or https://");
    verify("0x1234", silent).fails_saying("40 hex digits, not 4");
    verify(&EMPTY_ACCOUNT.replace('C', "c"), silent).fails_saying("checksum");
}

#[test]
fn a_contract_of_version_1_matches_what_is_packed_as_that() {
    let scratch = Scratch::new();
    let node = Node::start(&scratch);
    scratch.write("A.elf", elf());
    let pack = |version| {
        scratch
            .r55(&["pack", "A.elf", "--image-version", version])
            .succeeds()
    };
    pack("1");
    let address = node.deploy(
        scratch.json("target/r55/A.json")["bytecode"]["object"]
            .as_str()
            .unwrap(),
    );
    let mut verify = scratch.r55(&[
        "verify",
        &address,
        "--artifact=target/r55/A.json",
        "--rpc-url",
        &node.url,
    ]);
    assert!(verify.succeeds().starts_with("Match"));
    pack("2");
    verify.fails_saying("pack with --image-version 1");
}

/// It has two bytes of immutables and one of other data, and returns all three. Its constructor is
/// `lui a0, 0x300; li a1, 7; sb a1, 0(a0); li t0, 0x101; ecall`.
const WITH_IMMUTABLES: [&str; 2] = [
    "ef52353502 00000000 10000000 03000000 00000000 00000000 000009 \
     37053000 93053000 9302300f 73000000 02000000 00000000 00000000",
    "10000000 14000000 37053000 93057000 2300b500 93021010 73000000",
];

#[test]
fn the_values_of_immutables_are_shown_and_not_compared() {
    let scratch = Scratch::new();
    let node = Node::start(&scratch);
    let [deployed, constructor] = WITH_IMMUTABLES.map(|hex| hex.replace(' ', ""));
    let creation = format!("0x{deployed}{constructor}");
    let address = node.deploy(&creation);
    let artifact = json!({ "bytecode": creation, "deployedBytecode": deployed }).to_string();
    scratch.write("A.json", &artifact);
    let mut verify = scratch.r55(&[
        "verify",
        &address,
        "--artifact=A.json",
        "--rpc-url",
        &node.url,
    ]);
    let said = verify.succeeds();
    assert!(
        said.contains("Immutables, which are not compared: 0x0700"),
        "{said}"
    );
    // A trace knows the contract too.
    let said = scratch
        .r55(&["run", "A.json", "--call=0x", "--trace"])
        .succeeds();
    assert!(
        said.contains("A@0x5FbDB2.receive()") && said.contains("0x070009"),
        "{said}"
    );

    scratch.write("A.json", artifact.replace("000009", "000008"));
    verify.fails_saying("other R55 code");
}
