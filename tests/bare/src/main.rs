//! Replays the host's fixtures, and prints how each transaction ends, with a hash that covers its
//! output and logs.
//!
//! Built for bare RISC-V, it shows that `r55` links and runs without `std`. Built for an ordinary
//! host, it prints what that build must print too.

#![cfg_attr(target_os = "none", no_std, no_main)]

extern crate alloc;

mod chain;
#[cfg(target_os = "none")]
mod runtime;

use alloc::{format, string::ToString, vec::Vec};

use chain::{Chain, parse};
use eth_riscv_vm::{CreationCode, Image, Version};
use r55::revm::primitives::{Bytes, keccak256};
#[cfg(target_os = "none")]
use runtime::println;
use serde_json::Value;

macro_rules! fixture {
    ($name:literal) => {
        (
            $name,
            include_str!(concat!(
                "../../../r55/tests/host/version_1/",
                $name,
                ".json"
            )),
        )
    };
}

const TOKEN: (&str, &str) = fixture!("token");
const FIXTURES: [(&str, &str); 4] = [
    TOKEN,
    fixture!("ed25519"),
    fixture!("machine"),
    fixture!("syscalls"),
];
const SOLIDITY_FACTORY: &str = include_str!("../../solidity/out/ERC20Factory.json");

fn main() {
    for (name, text) in FIXTURES {
        let fixture = json(text);
        let frozen = frozen(&fixture);
        let outcomes = replay(&format!("{name}, version 1"), &fixture, |code| code);
        assert_eq!(outcomes.len(), frozen.len());
        for (outcome, frozen) in outcomes.iter().zip(frozen) {
            assert_eq!(outcome, frozen);
        }
        replay(&format!("{name}, version 2"), &fixture, as_version_2);
    }

    // Other code costs other gas, but each transaction must end as it does in the fixture.
    let token = json(TOKEN.1);
    let solidity: Bytes = parse(&json(SOLIDITY_FACTORY)["bytecode"]["object"]);
    let outcomes = replay("token, EVM", &token, |_| solidity.clone());
    for (outcome, frozen) in outcomes.iter().zip(frozen(&token)) {
        assert_eq!(outcome["status"], frozen["status"]);
    }
}

/// Runs a fixture's transactions, with `recode` applied to its accounts' code and creation code.
fn replay(title: &str, fixture: &Value, recode: impl Fn(Bytes) -> Bytes) -> Vec<Value> {
    let accounts = fixture["code"].as_object().unwrap().iter();
    let accounts = accounts.map(|(address, code)| (address.parse().unwrap(), recode(parse(code))));
    let mut chain = Chain::new(accounts);
    let run = |transaction: &Value| {
        let data = parse(&transaction["data"]);
        let mut outcome = match &transaction["to"] {
            Value::Null => chain.send(None, recode(data)),
            to => chain.send(Some(parse(to)), data),
        };
        // Another crate of the build may make `serde_json` keep keys in the order of insertion.
        outcome.sort_all_objects();
        let (what, status, gas) = (&transaction["what"], &outcome["status"], &outcome["gas"]);
        let hash = keccak256(outcome.to_string());
        println!("{title}: {what}: {status} for {gas} gas, {hash}");
        outcome
    };
    transactions(fixture).map(run).collect()
}

/// The same instructions under the rules of version 2. What is no valid image stays as it is.
fn as_version_2(code: Bytes) -> Bytes {
    let version = Version::V2;
    let recoded = match CreationCode::parse(&code) {
        Ok(mut creation) => {
            let arguments = &code[creation.encoded_len()..];
            creation.image.version = version;
            creation.to_bytes().map(|code| [&code, arguments].concat())
        }
        Err(_) => Image::parse(&code).and_then(|image| Image { version, ..image }.to_bytes()),
    };
    recoded.map_or(code, Bytes::from)
}

fn transactions(fixture: &Value) -> impl Iterator<Item = &Value> {
    fixture["transactions"].as_array().unwrap().iter()
}

fn frozen(fixture: &Value) -> Vec<&Value> {
    transactions(fixture).map(|it| &it["outcome"]).collect()
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}
