//! Each command, on the contracts of `tests/large`.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Value, json};

use crate::buggy::{last_step, r55, text};
use crate::node::Node;
use crate::support::{Run, Scratch};

pub(crate) fn large(line: &str) -> Command {
    r55(&format!("run -p large-contracts {line}"))
}

pub(crate) fn built(name: &str) -> (PathBuf, Value) {
    r55("build -p large-contracts").succeeds();
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name(format!("r55/{name}.json"));
    let artifact = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
    (path, artifact)
}

#[test]
fn prints_backtraces_and_whole_messages_come_from_a_part() {
    let said = text(&mut large("Maze 3 --call descend 300"));
    for expected in [
        "deployed at 0x5FbDB2315678afecb367f032d93F642f64180aa3",
        "in the cellar with 3\n",
        "in the cellar with 300\n",
        "the whole message is: Uint conversion error",
        "large_contracts::cellar\n        at tests/large/src/lib.rs:",
        "large_contracts::Maze::descend",
    ] {
        assert!(said.contains(expected), "{expected:?} is not in:\n{said}");
    }
}

#[test]
fn the_build_that_prints_sees_the_deployed_immutables() {
    let step = last_step(&mut large("Maze 3 --call entrance"));
    let (_, entrance) = step["prints"][0]
        .as_str()
        .unwrap()
        .rsplit_once(' ')
        .unwrap();
    assert_ne!(entrance, "0");
    let said = text(&mut large("Maze 3 --call entrance"));
    assert!(said.contains(&format!("returned {entrance},")), "{said}");
}

#[test]
fn a_factorys_child_is_named_and_can_be_called() {
    let said = text(&mut large(
        "AtlasPress --call print --call @2.entry 11999 --trace",
    ));
    assert!(said.contains("├─ Atlas@"), "{said}");
    let entry = 12_000_u64.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    assert!(said.contains(&format!("returned {entry},")), "{said}");
}

#[test]
fn a_profile_has_the_parts_and_totals_the_gas() {
    let scratch = Scratch::new();
    for line in [
        "Maze 3",
        "Maze 3 --call descend 3",
        "Maze 3 --call descend 3 --gas-limit 24000",
        "Atlas --call entry 11999",
    ] {
        let step = last_step(large(line).arg("--profile").arg(scratch.path("a.svg")));
        let (profile, used) = (&step["profile"], step["gasUsed"].as_u64().unwrap());
        assert_eq!(
            profile["executionGas"],
            used - profile["intrinsicGas"].as_u64().unwrap(),
            "{line}"
        );
        assert_eq!(profile["calldataSurcharge"], 0, "{line}");
        // A constructor has all its parts from the start.
        let mut functions = profile["functions"].as_array().unwrap().iter();
        let has_parts = functions.any(|it| it["name"] == "[part]");
        assert_eq!(has_parts, line.contains("--call"), "{line}");
    }
}

#[test]
fn inspect_lists_the_parts_and_shares_out_their_code() {
    let (path, artifact) = built("Maze");
    let said = r55("inspect").arg(path).succeeds();
    let parts = artifact["parts"].as_array().unwrap();
    assert!(said.contains("R55 version     2\n"), "{said}");
    assert!(
        said.contains(&format!("Parts           {}, with", parts.len())),
        "{said}"
    );
    for part in parts {
        assert!(said.contains(part["address"].as_str().unwrap()), "{said}");
    }
    assert!(said.contains("%  large_contracts::cellar\n"), "{said}");

    let said = r55("inspect").arg(built("AtlasPress").0).succeeds();
    assert!(said.contains("Child parts     4\n"), "{said}");
}

#[test]
fn a_damaged_or_missing_list_of_parts_is_named() {
    let (scratch, mut artifact) = (Scratch::new(), built("Atlas").1);
    artifact["parts"][1]["data"] = artifact["parts"][0]["data"].clone();
    scratch.write("A.json", artifact.to_string());
    for command in ["run", "inspect"] {
        scratch
            .r55(&[command, "A.json"])
            .fails_saying("does not match its codeHash");
    }
    artifact["parts"].as_array_mut().unwrap().truncate(1);
    scratch.write("A.json", artifact.to_string());
    let said = text(&mut scratch.r55(&["run", "A.json"]));
    assert!(
        said.contains("part 1 of the contract is not on the chain"),
        "{said}"
    );
}

#[test]
fn verify_checks_the_parts_wherever_they_are() {
    let (scratch, artifact) = (Scratch::new(), built("Atlas").1);
    let node = Node::start(&scratch);
    let (moved, others) = artifact["parts"].as_array().unwrap().split_first().unwrap();
    others
        .iter()
        .for_each(|part| node.send(&part["to"], &part["data"]));
    let [data, address] = ["data", "address"].map(|field| &moved[field].as_str().unwrap()[2..]);
    let elsewhere = node.deploy(&format!("0x{}", &data[64..]));
    let code = artifact["bytecode"]["object"].as_str().unwrap();
    let atlas = node.deploy(&code.replace(&address.to_lowercase(), &elsewhere[2..]));

    let mut verify = r55(&format!(
        "verify {atlas} -p large-contracts --rpc-url {}",
        node.url
    ));
    let said = verify.succeeds();
    assert!(
        said.contains(" is Atlas (") && said.contains("Parts, which match too: 4"),
        "{said}"
    );
    node.request("anvil_setCode", json!([others[0]["address"], "0x0000"]));
    verify.fails_saying("part 1 holds other code");
}
