//! Replacing a transaction that waits.

use serde_json::json;

use super::resuming::{kill_at, transactions};
use super::slow_blocks::{mine_when_waiting, without_mining};
use super::{SENDER, statuses};
use crate::relay::{refusal, relay};
use crate::support::Run;

#[test]
fn the_users_own_transaction_with_the_same_nonce_is_left_alone() {
    let site = without_mining();
    assert!(kill_at(&site, "A.json", |it| it.sends(), 1, false));
    let transfer = json!([{ "from": SENDER, "to": SENDER }]);
    let own = site.node.request("eth_sendTransaction", transfer);
    site.deploy("A.json --wait 1 --priority-fee 50gwei")
        .fails_saying("another transaction of the sender, with nonce 0, is not mined yet");
    site.node.request("evm_mine", json!([]));
    let receipt = site.node.request("eth_getTransactionReceipt", json!([own]));
    assert_eq!(receipt["status"], "0x1");
    mine_when_waiting(&site, "A.json");
    assert_eq!(statuses(&transactions(&site)), ["dropped", "succeeded"]);
}

#[test]
fn a_refused_bid_does_not_block_a_lower_one() {
    let site = without_mining();
    assert!(kill_at(&site, "A.json", |it| it.sends(), 1, true));
    let first = transactions(&site)[0]["hash"].as_str().unwrap().to_owned();
    let url = relay(&site.node, |request| match request.sends() {
        true => refusal("the fee exceeds the cap"),
        false => request.forward(),
    });
    site.deploy_at(&url, "A.json --wait 1 --max-fee 5000gwei")
        .fails_saying(&format!("{first} is not mined yet"));
    let said = mine_when_waiting(&site, "A.json --max-fee 50gwei");
    assert!(
        said.contains(&format!("an earlier run sent {first}")),
        "{said}"
    );
    let (before_sending, _) = said.split_once("Sent A").unwrap();
    assert!(before_sending.contains("at most 50 gwei"), "{said}");
    assert_eq!(
        statuses(&transactions(&site)),
        ["dropped", "dropped", "succeeded"]
    );
}

#[test]
fn a_bid_beyond_the_balance_is_not_signed() {
    let site = without_mining();
    assert!(kill_at(&site, "A.json", |it| it.sends(), 1, true));
    site.deploy("A.json --wait 1 --max-fee 50ether")
        .fails_saying("too few funds");
    assert_eq!(statuses(&transactions(&site)), ["signed"]);
}
