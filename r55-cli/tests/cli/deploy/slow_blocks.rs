//! Transactions that wait in the pool.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::{Value, json};

use super::resuming::{kill_at, transactions};
use super::{Site, statuses};
use crate::parts::built;
use crate::support::{Run, artifact};

pub(super) fn without_mining() -> Site {
    let site = Site::new();
    site.node.request("evm_setAutomine", json!([false]));
    site
}

/// Mines a block each time that the run says that it waits. Gives all its progress.
pub(super) fn mine_when_waiting(site: &Site, line: &str) -> String {
    let mut deploy = site.deploy(line);
    let mut run = deploy
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut said = String::new();
    for line in BufReader::new(run.stderr.take().unwrap())
        .lines()
        .map(Result::unwrap)
    {
        if line.starts_with("Waiting: ") {
            site.node.request("evm_mine", json!([]));
        }
        said += &(line + "\n");
    }
    assert!(run.wait().unwrap().success(), "{said}");
    said
}

#[test]
fn a_killed_runs_transaction_is_awaited_and_not_sent_again() {
    let site = without_mining();
    assert!(kill_at(&site, "A.json", |it| it.sends(), 1, true));
    site.deploy("A.json --wait 1")
        .fails_saying("is not mined yet. Run the same command again");
    let said = mine_when_waiting(&site, "A.json");
    assert!(
        said.contains("Resuming") && !said.contains("Sent"),
        "{said}"
    );
    site.node.request("evm_mine", json!([]));
    assert_eq!(
        (site.paid(), statuses(&transactions(&site))),
        (1, vec!["succeeded"])
    );
}

#[test]
fn a_transaction_that_the_base_fee_has_passed_is_replaced() {
    let site = without_mining();
    assert!(kill_at(&site, "A.json", |it| it.sends(), 1, true));
    site.node
        .request("anvil_setNextBlockBaseFeePerGas", json!(["0x174876e800"]));
    site.node.request("evm_mine", json!([]));
    assert_eq!(site.paid(), 0);
    mine_when_waiting(&site, "A.json");
    assert_eq!(
        (site.paid(), statuses(&transactions(&site))),
        (1, vec!["dropped", "succeeded"])
    );
}

#[test]
fn a_large_contract_goes_on_from_a_part_that_waits() {
    let site = without_mining();
    site.scratch.write("A.json", built("Atlas").1.to_string());
    assert!(kill_at(&site, "A.json", |it| it.sends(), 1, true));
    let said = mine_when_waiting(&site, "A.json");
    assert!(
        !said.contains("Sent part 1") && said.contains("Sent part 2 of 4"),
        "{said}"
    );
    assert_eq!(site.paid(), 5);
}

#[test]
fn a_dry_run_foretells_the_address_while_a_transaction_waits() {
    for artifact in [artifact(), built("Atlas").1] {
        let site = without_mining();
        site.scratch.write("A.json", artifact.to_string());
        assert!(kill_at(&site, "A.json", |it| it.sends(), 1, true));
        let foretold = site.deploy("A.json --dry-run --json").succeeds();
        let foretold: Value = serde_json::from_str(&foretold).unwrap();
        site.node.request("evm_mine", json!([]));
        site.node.request("evm_setAutomine", json!([true]));
        site.deploy("A.json").succeeds();
        assert_eq!(site.deployments()[0]["address"], foretold["address"]);
    }
}
