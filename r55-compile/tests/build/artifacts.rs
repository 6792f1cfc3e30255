//! The files that a build leaves, and what it prints.

use std::fs;

use object::{Object, ObjectSection};
use serde_json::json;

use crate::project::Project;

#[test]
fn artifacts_have_foundrys_shape_and_solcs_order() {
    let address = json!({ "name": "to", "type": "address", "internalType": "address" });
    let amount = json!({ "name": "amount", "type": "uint256", "internalType": "uint256" });
    let function = |name, inputs| json!({ "type": "function", "name": name, "inputs": inputs, "outputs": [], "stateMutability": "nonpayable" });
    let (transfer, approve) = (
        function("transfer", [&address, &amount]),
        function("approve", [&address, &amount]),
    );
    let error = json!({ "type": "error", "name": "Zero", "inputs": [] });
    let event = json!({ "type": "event", "name": "Ping", "inputs": [], "anonymous": false });
    let receive = json!({ "type": "receive", "stateMutability": "payable" });
    let constructor =
        json!({ "type": "constructor", "inputs": [address], "stateMutability": "nonpayable" });
    let abi = json!([receive, transfer, error, event, approve, error, constructor]).to_string();

    let project = Project::new();
    project.member(
        "token",
        "",
        &format!("contract!(Token, |x| x + 1, || (), {abi:?});"),
    );
    let run = project.build();

    assert_eq!(
        project.artifact_files(),
        ["IToken.sol", "Token.elf", "Token.json"]
    );
    let artifact = project.artifact("Token");
    assert_eq!(artifact["imageVersion"], 2);
    assert_eq!(artifact.get("parts"), None);
    assert_eq!(
        artifact["deployedBytecode"].get("immutableReferences"),
        None
    );
    assert_eq!(
        artifact["abi"],
        json!([constructor, error, event, approve, transfer, receive])
    );
    assert_eq!(
        artifact["methodIdentifiers"],
        json!({ "approve(address,uint256)": "095ea7b3", "transfer(address,uint256)": "a9059cbb" })
    );
    assert_eq!(
        artifact["storageLayout"],
        json!({ "storage": [], "types": null })
    );
    assert!(
        artifact["bytecode"]["object"]
            .as_str()
            .unwrap()
            .starts_with("0xef52353502")
    );
    assert!(
        artifact["compiler"]["rustc"]
            .as_str()
            .unwrap()
            .starts_with("rustc 1.")
    );

    let interface = fs::read_to_string(project.artifact_path("IToken.sol")).unwrap();
    assert!(interface.contains("interface IToken {"), "{interface}");
    assert!(interface.contains("function transfer(address to, uint256 amount) external;"));
    assert!(!interface.contains("constructor"), "{interface}");

    let elf = fs::read(project.artifact_path("Token.elf")).unwrap();
    assert_eq!(
        r55_compile::pack(&elf).unwrap().creation(),
        project.creation("Token")
    );
    assert!(
        object::File::parse(&*elf)
            .unwrap()
            .section_by_name(".debug_line")
            .unwrap()
            .size()
            > 0
    );

    let row: Vec<_> = run
        .stdout
        .lines()
        .nth(1)
        .unwrap()
        .split_whitespace()
        .collect();
    let sizes =
        [project.deployed("Token"), project.creation("Token")].map(|code| code.len().to_string());
    assert_eq!([row[0], row[1], row[3]], ["Token", &sizes[0], &sizes[1]]);
    assert!(run.stdout.contains("65536"));
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
}

#[test]
fn names_that_solidity_forbids_do_not_break_the_interface() {
    let field = |name| json!({ "name": name, "type": "bool", "internalType": "bool" });
    let pair = json!({ "name": "bytes32", "type": "tuple", "internalType": "struct Pair", "components": [field("days"), { "name": "", "type": "tuple[]", "components": [field(""), field("")] }] });
    let function = |name| json!({ "type": "function", "name": name, "inputs": [field("address"), pair], "outputs": [], "stateMutability": "view" });
    let abi = json!([
        function("get"),
        function("delete"),
        { "type": "event", "name": "Paused", "inputs": [{ "name": "contract", "type": "bool", "indexed": true }], "anonymous": false },
        { "type": "error", "name": "Paused", "inputs": [] },
        { "type": "error", "name": "Bad", "inputs": [] },
        { "type": "error", "name": "Bad", "inputs": [field("why")] },
    ]);
    let project = Project::new();
    project.member(
        "a",
        "",
        &format!("contract!(A, |x| x, || (), {:?});", abi.to_string()),
    );
    project.build();

    let interface = fs::read_to_string(project.artifact_path("IA.sol")).unwrap();
    assert_eq!(interface, include_str!("fixtures/IA.sol"));
    assert_eq!(project.artifact("A")["abi"].as_array().unwrap().len(), 6);
}

#[test]
fn types_whose_names_are_taken_get_others_in_the_interface() {
    let order = |field| json!({ "name": "", "type": "tuple", "internalType": "struct Order", "components": [{ "name": "a", "type": field }] });
    let sides = json!({ "name": "", "type": "uint8[2]", "internalType": "enum days[2]" });
    let inputs = [order("bool"), order("address"), order("bool"), sides];
    let abi = json!([{ "type": "error", "name": "Order", "inputs": inputs }]);
    let project = Project::new();
    let source = format!("contract!(A, |x| x, || (), {:?});", abi.to_string());
    project.member("a", "", &source);
    project.build();

    let interface = fs::read_to_string(project.artifact_path("IA.sol")).unwrap();
    for text in [
        "type days_ is uint8;",
        "struct Order_ {\n        bool a;",
        "struct Order__ {\n        address a;",
        "error Order(Order_, Order__, Order_, days_[2]);",
    ] {
        assert!(interface.contains(text), "{text} is not in {interface}");
    }
}
