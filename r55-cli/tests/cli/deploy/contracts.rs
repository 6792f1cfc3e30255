//! What can be deployed: contracts from source, large ones, and Solidity's.

use std::process::Command;

use alloy_primitives::{Address, U256, hex, keccak256};
use alloy_sol_types::SolValue;
use serde_json::{Value, json};

use super::{KEY, SENDER, Site, statuses};
use crate::buggy::r55;
use crate::parts::built;
use crate::support::Run;

fn from_source(site: &Site, line: &str) -> Command {
    let mut command = r55(&format!(
        "deploy -p buggy --rpc-url {} {line}",
        site.node.url
    ));
    command
        .arg("--record")
        .arg(site.scratch.path("record.json"));
    command.env("R55_PRIVATE_KEY", KEY);
    command
}

fn json_of(mut command: Command) -> Value {
    serde_json::from_str(&command.arg("--json").succeeds()).unwrap()
}

#[test]
fn a_contract_with_an_immutable_is_built_paid_deployed_and_verified() {
    let site = Site::new();
    let said = from_source(&site, "Toll 258 @sender --value 1.5ether").succeeds();
    assert!(
        said.contains("Immutables, which are not compared: 0x0201"),
        "{said}"
    );

    let record = site.scratch.json("record.json");
    assert_eq!(
        (&record["format"], &record["chainId"]),
        (&json!(1), &json!(55))
    );
    let deployment = &record["deployments"][0];
    assert_eq!(
        deployment["arguments"][0],
        json!({ "name": "rate", "value": "258" })
    );
    let address = deployment["address"].as_str().unwrap();
    assert_eq!(
        site.balance(address),
        U256::from(1_500_000_000_000_000_000_u64)
    );
    let call = json!({ "to": address, "data": hex::encode_prefixed(&keccak256("terms()")[..4]) });
    let terms = (U256::from(258), SENDER.parse::<Address>().unwrap()).abi_encode();
    assert_eq!(
        site.node.request("eth_call", json!([call])),
        hex::encode_prefixed(terms)
    );
    let verify = format!("verify {address} Toll -p buggy --rpc-url {}", site.node.url);
    assert!(
        r55(&verify)
            .succeeds()
            .contains(deployment["codeHash"].as_str().unwrap())
    );
}

#[test]
fn a_constructor_that_would_fail_is_decoded_and_costs_nothing() {
    let site = Site::new();
    for (line, message) in [
        ("Toll 0 @sender", "reverted with Refused(why: \"free\")"),
        (
            "Toll 0 @sender --salt 1",
            "reverted with Refused(why: \"free\")",
        ),
        ("Toll 1", "takes 2 arguments, not 1"),
        ("Buggy 1 --value 1", "not payable"),
    ] {
        from_source(&site, line).fails_saying(message);
    }
    assert_eq!(site.paid(), 0);
    assert!(!site.scratch.path("record.json").exists());
}

#[test]
fn a_dry_run_foretells_the_address_and_the_gas_and_leaves_no_trace() {
    let site = Site::new();
    site.scratch
        .write("Atlas.json", built("Atlas").1.to_string());
    let said = site.deploy("Atlas.json --dry-run").succeeds();
    assert!(
        said.contains("for part 4 of 4\n") && said.contains(" ether, at most "),
        "{said}"
    );
    let mut keyless = site.deploy(&format!("Atlas.json --dry-run --from {SENDER}"));
    keyless.env_remove("R55_PRIVATE_KEY");
    let foretold = json_of(keyless);
    assert_eq!(site.paid(), 0);
    assert!(!site.scratch.path("deployments").exists());

    let before = site.balance(SENDER);
    let done = json_of(site.deploy("Atlas.json"));
    assert_eq!(done["address"], foretold["address"]);
    assert_eq!(statuses(&done["transactions"]), ["succeeded"; 5]);
    for index in 0..5 {
        let estimate = foretold["transactions"][index]["gas"].as_u64().unwrap();
        let used = done["transactions"][index]["receipt"]["gasUsed"]
            .as_u64()
            .unwrap();
        assert!(
            (used..used + used / 20).contains(&estimate),
            "{estimate} for {used}"
        );
    }
    let most: U256 = foretold["maxCost"].as_str().unwrap().parse().unwrap();
    assert!(before - site.balance(SENDER) <= most);

    // A second copy shares the parts.
    site.deploy("Atlas.json --again").succeeds();
    assert_eq!(site.paid(), 6);
}

#[test]
fn a_damaged_list_of_parts_costs_nothing() {
    let (site, whole) = (Site::new(), built("Atlas").1);
    let mut artifact = whole.clone();
    let data = artifact["parts"][3]["data"].as_str().unwrap();
    artifact["parts"][3]["data"] = data.replacen("0x00", "0x01", 1).into();
    site.scratch.write("A.json", artifact.to_string());
    site.deploy("A.json").fails_saying("deploys elsewhere");
    artifact["parts"] = json!([whole["parts"][0]]);
    site.scratch.write("A.json", artifact.to_string());
    site.deploy("A.json").fails_saying("lacks a part");
    assert_eq!(site.paid(), 0);
}

#[test]
fn a_salt_gives_one_address_whoever_asks() {
    let site = Site::new();
    let foretold = json_of(site.deploy("A.json --salt 0x2a --dry-run"));
    assert_eq!(
        json_of(site.deploy("A.json --salt 42"))["address"],
        foretold["address"]
    );
    let said = site
        .deploy("A.json --salt 42 --record other.json")
        .succeeds();
    assert!(said.contains("is already at"), "{said}");
    assert_eq!(site.paid(), 1);
    assert_ne!(
        json_of(site.deploy("A.json --salt 43"))["address"],
        foretold["address"]
    );
    site.deploy("A.json --salt=").fails_saying("write a number");
}

#[test]
fn evm_code_deploys_and_code_that_differs_from_its_artifact_is_an_error() {
    let site = Site::new();
    // `mstore8(0, 7); return(0, 1)`
    let artifact =
        |deployed| json!({ "bytecode": "0x600760005360016000f3", "deployedBytecode": deployed });
    site.scratch.write("A.json", artifact("0x08").to_string());
    site.deploy("A.json").fails_saying("cannot be verified");
    assert!(site.deployments()[0]["codeHash"].is_null());
    site.scratch.write("A.json", artifact("0x07").to_string());
    site.deploy("A.json").succeeds();
    assert_eq!(site.deployments()[0]["codeHash"], json!(keccak256([7])));
    assert_eq!(site.paid(), 1);
}

#[test]
fn a_salt_comes_with_a_warning_about_the_constructors_sender() {
    let site = Site::new();
    for (line, warns) in [
        ("A.json --salt 1 --dry-run", true),
        ("A.json --salt 1 --dry-run --json", true),
        ("A.json --salt 1", true),
        ("A.json", false),
    ] {
        let output = site.deploy(line).output().unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{said}");
        assert_eq!(said.contains("sender is the factory"), warns, "{said}");
    }
}

#[test]
fn an_artifact_without_deployed_code_costs_nothing() {
    let site = Site::new();
    for deployed in [
        json!("0x"),
        json!(""),
        json!({ "object": "0x" }),
        json!({}),
        Value::Null,
    ] {
        let artifact = json!({ "bytecode": "0x00", "deployedBytecode": deployed });
        site.scratch.write("A.json", artifact.to_string());
        site.deploy("A.json").fails_saying("has no code in");
    }
    assert_eq!(site.paid(), 0);
}

#[test]
fn again_passes_a_deployment_whose_code_does_not_match() {
    // One deploys `07`, and the other nothing.
    for creation in ["0x600760005360016000f3", "0x00"] {
        let site = Site::new();
        let artifact = json!({ "bytecode": creation, "deployedBytecode": "0x08" });
        site.scratch.write("A.json", artifact.to_string());
        for (line, paid) in [("A.json", 1), ("A.json", 1), ("A.json --again", 2)] {
            site.deploy(line).fails_saying("cannot be verified");
            assert_eq!(site.paid(), paid);
        }
    }
}
