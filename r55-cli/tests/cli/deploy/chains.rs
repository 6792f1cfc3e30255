//! Chains and nodes that lack something.

use std::fs;
use std::process::Command;

use serde_json::json;

use super::{FACTORY, SENDER, Site};
use crate::node::Node;
use crate::parts::built;
use crate::relay::{refusal, relay};
use crate::support::Run;

#[test]
fn what_would_fail_is_said_before_anything_is_sent() {
    let site = Site::new();
    site.deploy("A.json --chain-id 1")
        .fails_saying("the node's chain is 55");
    site.deploy("A.json --max-fee 1")
        .fails_saying("below the chain's base fee");
    site.deploy("A.json --gas-limit 30000")
        .fails_saying("--gas-limit is below");
    site.node.request("anvil_setCode", json!([FACTORY, "0x"]));
    site.deploy("A.json --salt 1")
        .fails_saying("no CREATE2 factory");
    site.node
        .request("anvil_setBalance", json!([SENDER, "0x3b9aca00"]));
    for line in ["A.json", "A.json --dry-run", "A.json --value 1ether"] {
        site.deploy(line)
            .fails_saying(&format!("too few funds: {SENDER} has 0.000000001 ether"));
    }
    assert_eq!(site.paid(), 0);
}

#[test]
fn a_chain_without_r55_is_told_from_a_node_that_fails() {
    let site = Site::new();
    let url = relay(&site.node, |request| match request.method {
        "eth_call" => Some(Ok(json!(alloy_primitives::B256::ZERO))),
        _ => request.forward(),
    });
    site.deploy_at(&url, "A.json").fails_saying("has no R55");
    let url = relay(&site.node, |request| match request.method {
        "eth_call" => refusal("too many requests"),
        _ => request.forward(),
    });
    site.deploy_at(&url, "A.json")
        .fails_saying("it says: too many requests");
    assert_eq!(site.paid(), 0);
}

#[test]
#[ignore = "needs the anvil that `npm ci` fetches in tests/interop"]
fn anvil_is_told_to_have_no_r55_before_anything_is_spent() {
    let packages = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../tests/interop/node_modules/@foundry-rs"
    );
    let mut programs = fs::read_dir(packages)
        .unwrap()
        .map(|it| it.unwrap().path().join("bin/anvil"));
    let mut site = Site::new();
    site.node = Node::of(&mut Command::new(programs.find(|it| it.is_file()).unwrap()));
    site.scratch
        .write("Atlas.json", built("Atlas").1.to_string());
    for line in ["A.json", "A.json --salt 1", "Atlas.json"] {
        site.deploy(line).fails_saying("has no R55");
    }
    assert_eq!(site.paid(), 0);
}

#[test]
fn a_chain_with_no_base_fee_gets_a_legacy_transaction() {
    let site = Site::new();
    let url = relay(&site.node, |request| {
        let mut answer = request.forward();
        if let Some(Ok(serde_json::Value::Object(block))) = &mut answer {
            block.remove("baseFeePerGas");
        }
        answer
    });
    site.deploy_at(&url, "A.json").succeeds();
    let hash = &site.deployments()[0]["transactions"][0]["hash"];
    let sent = site.node.request("eth_getTransactionByHash", json!([hash]));
    assert_eq!(
        (&sent["type"], &sent["chainId"]),
        (&json!("0x0"), &json!("0x37"))
    );
}

#[test]
fn a_large_contract_deploys_through_a_node_that_ignores_state_overrides() {
    let site = Site::new();
    site.scratch.write("A.json", built("Atlas").1.to_string());
    let url = relay(&site.node, |mut request| match request.method {
        "eth_maxPriorityFeePerGas" => refusal("no such method"),
        _ => {
            request.params.as_array_mut().unwrap().truncate(2);
            request.forward()
        }
    });
    let said = site.deploy_at(&url, "A.json --dry-run").succeeds();
    assert!(
        said.contains("cannot estimate it before its parts"),
        "{said}"
    );
    assert!(
        site.deploy_at(&url, "A.json")
            .succeeds()
            .contains("Parts, which match too: 4")
    );
}

#[test]
fn a_transaction_that_fails_on_chain_is_recorded_and_not_repeated() {
    let site = Site::new();
    let url = relay(&site.node, |request| match request.method {
        "eth_estimateGas" => Some(Ok(json!("0xb200"))),
        _ => request.forward(),
    });
    site.deploy_at(&url, "A.json")
        .fails_saying("failed on chain. `r55 run --tx 0x");
    assert_eq!(
        (site.paid(), &site.deployments()[0]["status"]),
        (1, &json!("failed"))
    );
}

#[test]
fn a_gas_limit_that_cannot_work_is_refused_before_any_part() {
    let site = Site::new();
    site.scratch.write("A.json", built("Atlas").1.to_string());
    let without_overrides = relay(&site.node, |mut request| {
        request.params.as_array_mut().unwrap().truncate(2);
        request.forward()
    });
    for url in [&site.node.url, &without_overrides] {
        for (limit, message) in [
            ("40000000", "above the 30000000 gas of a block"),
            ("40000000 --dry-run", "above the 30000000 gas of a block"),
            ("16777217", "EIP-7825"),
            ("1000", "--gas-limit is below"),
        ] {
            site.deploy_at(url, &format!("A.json --gas-limit {limit}"))
                .fails_saying(message);
        }
    }
    assert_eq!(site.paid(), 0);
}

#[test]
fn a_chain_before_osaka_takes_a_gas_limit_above_its_cap() {
    let mut site = Site::new();
    site.node = Node::of(&mut site.scratch.r55(&["node", "--hardfork", "prague"]));
    site.deploy("A.json --gas-limit 16777217").succeeds();
    assert_eq!(
        site.deployments()[0]["transactions"][0]["gasLimit"],
        16_777_217
    );
}
