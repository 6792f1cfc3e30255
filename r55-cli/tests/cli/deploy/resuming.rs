//! An interrupted deployment goes on, and pays for each step once.

use std::process::Stdio;
use std::sync::mpsc::channel;

use serde_json::{Value, json};

use super::{RECORD, SENDER, Site, statuses};
use crate::parts::built;
use crate::relay::{Request, refusal, relay};
use crate::support::Run;

/// Kills a run when it makes the `count`th request that `counts`, which the node gets only if
/// `arrives`. False if the run ended first.
pub(super) fn kill_at(
    site: &Site,
    line: &str,
    counts: fn(&Request<'_>) -> bool,
    count: usize,
    arrives: bool,
) -> bool {
    let ((reach, reached), (kill, killed)) = (channel(), channel::<()>());
    let mut seen = 0;
    let url = relay(&site.node, move |request| {
        seen += usize::from(counts(&request));
        if seen < count {
            return request.forward();
        }
        if arrives {
            request.forward();
        }
        reach.send(()).unwrap();
        killed.recv().ok().and(None)
    });
    let mut deploy = site.deploy_at(&url, line);
    let mut run = deploy
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while reached
        .recv_timeout(std::time::Duration::from_millis(10))
        .is_err()
    {
        if let Some(status) = run.try_wait().unwrap() {
            assert!(status.success());
            return false;
        }
    }
    run.kill().unwrap();
    run.wait().unwrap();
    drop(kill);
    true
}

pub(super) fn transactions(site: &Site) -> Value {
    site.deployments().pop().unwrap()["transactions"].take()
}

#[test]
fn a_run_that_is_killed_at_any_request_is_finished_by_the_next() {
    let site = Site::new();
    for count in 1.. {
        if !kill_at(&site, "A.json --again", |_| true, count, true) {
            return assert!(count > 10);
        }
        site.deploy("A.json --again").succeeds();
        assert_eq!(site.paid(), count as u64, "at request {count}");
        assert_eq!(
            statuses(&site.scratch.json(RECORD)["deployments"]),
            vec!["deployed"; count]
        );
    }
}

#[test]
fn each_part_is_paid_for_once_whether_or_not_its_transaction_arrived() {
    let site = Site::new();
    site.scratch.write("A.json", built("Atlas").1.to_string());
    for (count, arrives) in [
        (1, false),
        (1, true),
        (2, false),
        (2, true),
        (1, false),
        (1, true),
    ] {
        assert!(kill_at(&site, "A.json", |it| it.sends(), count, arrives));
    }
    site.deploy("A.json").succeeds();
    assert_eq!((site.paid(), site.deployments().len()), (5, 1));
}

#[test]
fn a_transaction_that_arrives_after_its_successor_was_signed_is_the_only_one() {
    let site = Site::new();
    let mut delayed = None;
    let url = relay(&site.node, move |request| {
        if request.sends() && delayed.is_none() {
            delayed = Some(request.params);
            return None;
        }
        // By now the second run has looked for it in vain.
        if request.method == "eth_estimateGas"
            && let Some(raw) = &delayed
        {
            let _: Value = request
                .node
                .call("eth_sendRawTransaction", raw.clone())
                .unwrap();
        }
        request.forward()
    });
    site.deploy_at(&url, "A.json").fails_saying("cannot send A");
    site.deploy_at(&url, "A.json --priority-fee 5")
        .fails_saying("nonce too low");
    site.deploy("A.json").succeeds();
    assert_eq!(site.paid(), 1);
    assert_eq!(statuses(&transactions(&site)), ["succeeded", "dropped"]);
}

#[test]
fn a_lost_answer_and_a_node_that_fails_for_a_while_are_borne() {
    let site = Site::new();
    let mut failures = 0;
    let url = relay(&site.node, move |request| match request.method {
        "eth_sendRawTransaction" => request.forward().and(None),
        "eth_getTransactionReceipt" if failures < 3 => {
            failures += 1;
            refusal("too many requests")
        }
        _ => request.forward(),
    });
    site.deploy_at(&url, "A.json").succeeds();
    assert_eq!(site.paid(), 1);
}

#[test]
fn a_nonce_that_went_to_another_transaction_is_given_up() {
    let site = Site::new();
    assert!(kill_at(&site, "A.json", |it| it.sends(), 1, false));
    site.node.request(
        "eth_sendTransaction",
        json!([{ "from": SENDER, "to": SENDER }]),
    );
    site.deploy("A.json").succeeds();
    assert_eq!(statuses(&transactions(&site)), ["dropped", "succeeded"]);
}

#[test]
fn a_node_that_has_forgotten_the_receipt_does_not_cause_a_second_payment() {
    let site = Site::new();
    assert!(kill_at(&site, "A.json", |it| it.sends(), 1, true));
    let url = relay(&site.node, |request| match request.method {
        "eth_getTransactionReceipt" | "eth_getTransactionByHash" => Some(Ok(Value::Null)),
        _ => request.forward(),
    });
    site.deploy_at(&url, "A.json")
        .fails_saying("Ask a node that keeps receipts");
    assert_eq!(site.paid(), 1);
}
