//! A state file of format version 1, and answers of the node that wrote it.
//!
//! Users keep files like this, so neither is ever changed or made again. If this test fails, the
//! change needs a new format version and a migration.

use std::{fs::File, io};

use alloy_primitives::Address;
use flate2::read::GzDecoder;
use serde_json::{Value, json};

use crate::{proofs::proven_slot, saved::open};

#[test]
fn it_opens_whole_and_goes_on() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("chain.db");
    let mut saved = GzDecoder::new(&include_bytes!("chain.db.gz")[..]);
    io::copy(&mut saved, &mut File::create(&path).unwrap()).unwrap();
    let node = open(&path);

    let answers: Vec<Value> = serde_json::from_str(include_str!("answers.json")).unwrap();
    for expected in answers {
        let text = |field: &str| expected[field].as_str().unwrap();
        let answer = node.ask(text("method"), expected["params"].clone());
        assert_eq!(
            answer.pointer(text("pointer")),
            Some(&expected["value"]),
            "{expected}"
        );
    }
    let counter = Address::left_padding_from(&[0xc0, 1]);
    node.send(json!({"to": counter}));
    let counts = ["0x3", "latest"].map(|block| proven_slot(&node, counter, block));
    assert_eq!(counts, [1, 3]);
}
