//! The record keeps what it has.

use serde_json::json;

use super::{RECORD, Site};
use crate::node::Node;
use crate::support::{Run, encodings};

#[test]
fn a_finished_deployment_is_repeated_only_on_request_and_is_never_changed() {
    let site = Site::new();
    site.deploy("A.json").succeeds();
    let mut record = site.scratch.json(RECORD);
    record["deployments"][0]["note"] = json!("audited");
    for bytes in encodings(&format!("{record:#}")) {
        site.scratch.write(RECORD, bytes);
        assert!(site.deploy("A.json").succeeds().contains("is already at"));
    }
    assert_eq!(site.paid(), 1);

    assert!(
        site.deploy("A.json --again")
            .succeeds()
            .starts_with("Deployed A")
    );
    let [first, second] = &site.deployments()[..] else {
        panic!()
    };
    assert_eq!(*first, record["deployments"][0]);
    assert_ne!(first["address"], second["address"]);
}

#[test]
fn a_restarted_chain_gets_a_new_deployment() {
    let mut site = Site::new();
    site.deploy("A.json").succeeds();
    let first = site.deployments().remove(0);
    site.node = Node::start(&site.scratch);
    // The same code at the same address, from another transaction.
    site.deploy("A.json --record other.json --priority-fee 7")
        .succeeds();
    assert!(site.deploy("A.json").succeeds().starts_with("Deployed A"));
    assert_eq!((site.paid(), &site.deployments()[0]), (2, &first));
}

#[test]
fn a_file_that_is_no_such_record_is_left_alone() {
    let site = Site::new();
    for (text, message) in [
        (
            "{\"format\": 1, \"chainId\": 55, \"deploym",
            "not valid JSON",
        ),
        ("{\"abi\": []}", "no record of deployments"),
        ("{\"format\": 2}", "its format is 2"),
        (
            "{\"format\": 1, \"chainId\": 1, \"deployments\": []}",
            "it is of chain 1",
        ),
    ] {
        site.scratch.write(RECORD, text);
        site.deploy("A.json").fails_saying(message);
        assert_eq!(site.scratch.read(RECORD), text);
    }
    site.deploy("A.json --record A.json/below")
        .fails_saying("cannot write the record");
    assert_eq!(site.paid(), 0);
}

#[test]
fn two_runs_at_once_pay_once() {
    let site = Site::new();
    std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| site.deploy("A.json").succeeds());
        }
    });
    assert_eq!((site.paid(), site.deployments().len()), (1, 1));
}
