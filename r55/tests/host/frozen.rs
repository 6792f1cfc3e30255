//! Images of each released version, with what they do and what it costs.
//!
//! Chains hold code like this, so the JSON files are never changed or made again. If a test here
//! fails, the change would split a chain: undo it, or give it a new version.

use std::collections::BTreeMap;

use r55::revm::primitives::{Address, Bytes, U256};
use r55::testing::{Chain, Receipt, Status};
use serde_json::{Value, json};

use crate::support::new_chain;

fn parse<T: std::str::FromStr<Err: std::fmt::Debug>>(text: &Value) -> T {
    text.as_str().unwrap().parse().unwrap()
}

fn outcome(receipt: &Receipt) -> Value {
    let logs = receipt.logs.iter().map(|log| {
        let topics = Vec::from_iter(log.topics().iter().map(ToString::to_string));
        json!({ "address": log.address.to_string(), "topics": topics, "data": log.data.data.to_string() })
    });
    let status = match receipt.status {
        Status::Success => "success",
        Status::Revert => "revert",
        _ => "halt",
    };
    json!({ "status": status, "gas": receipt.gas_used, "output": receipt.output.to_string(), "logs": Vec::from_iter(logs) })
}

/// Every slot that is not zero, as `address/slot`.
fn storage(chain: &Chain) -> Value {
    let slots = chain
        .db()
        .cache
        .accounts
        .iter()
        .flat_map(|(address, account)| {
            let used = account.storage.iter().filter(|(_, value)| !value.is_zero());
            used.map(move |(slot, value)| (format!("{address}/{slot:#x}"), format!("{value:#x}")))
        });
    json!(BTreeMap::from_iter(slots))
}

/// Sets every field of the block that a contract can read, so that no default of revm's counts.
fn chain_of(code: &Value) -> Chain {
    let mut chain = new_chain().with_spec(r55::revm::primitives::hardfork::SpecId::OSAKA);
    chain.set_block_number(1000);
    chain.set_timestamp(1_700_000_000);
    let block = chain.block_mut();
    (block.beneficiary, block.prevrandao) = (Address::repeat_byte(0xCB), Some([7; 32].into()));
    (block.gas_limit, block.basefee) = (40_000_000, 0);
    block.set_blob_excess_gas_and_price(0, 1);
    for (address, code) in code.as_object().unwrap() {
        chain.set_code(address.parse().unwrap(), parse::<Bytes>(code));
        chain.set_balance(address.parse().unwrap(), U256::from(1000));
    }
    chain
}

fn send(chain: &mut Chain, transaction: &Value) -> Receipt {
    let data = parse::<Bytes>(&transaction["data"]);
    let receipt = match &transaction["to"] {
        Value::Null => chain.tx().deploy_code(data, ()),
        to => chain.tx().send_raw(parse(to), data),
    };
    receipt.unwrap()
}

fn replay(file: &str) {
    let record: Value = serde_json::from_str(file).unwrap();
    let mut chain = chain_of(&record["code"]);
    for transaction in record["transactions"].as_array().unwrap() {
        let receipt = send(&mut chain, transaction);
        assert_eq!(
            outcome(&receipt),
            transaction["outcome"],
            "{}",
            transaction["what"]
        );
    }
    assert_eq!(storage(&chain), record["storage"]);
}

#[test]
fn a_factory_and_its_token() {
    replay(include_str!("version_1/token.json"));
    replay(include_str!("version_2/frozen/token.json"));
}

#[test]
fn a_signature_verifier() {
    replay(include_str!("version_1/ed25519.json"));
    replay(include_str!("version_2/frozen/ed25519.json"));
}

#[test]
fn each_instruction_trap_and_rate_of_memory() {
    replay(include_str!("version_1/machine.json"));
    replay(include_str!("version_2/frozen/machine.json"));
}

#[test]
fn each_syscall() {
    replay(include_str!("version_1/syscalls.json"));
    replay(include_str!("version_2/frozen/syscalls.json"));
}

#[test]
fn immutables_and_parts_of_code_and_of_data() {
    replay(include_str!("version_2/frozen/parts.json"));
}
