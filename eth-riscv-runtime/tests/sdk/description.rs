//! `Registry.json` is solc's output for `Registry.sol`, the twin of the contract below.

#![forbid(unsafe_code)]
#![allow(
    dead_code,
    unreachable_pub,
    reason = "the contract is described, and never run"
)]

use eth_riscv_runtime::entry::{Mention, describe};
use eth_riscv_runtime::event::Event;
use eth_riscv_runtime::prelude::*;
use serde_json::Value;

#[derive(Event)]
struct Entered {
    #[indexed]
    entry_id: u32,
    note: SolString,
}

#[derive(Event)]
struct Cleared;

#[derive(Error)]
struct TooMany {
    limit: u8,
}

#[derive(Error)]
enum Refusal {
    Locked,
    #[error(transparent)]
    TooMany(TooMany),
}

type Attempt<T> = Result<T, Refusal>;

#[storage]
struct Node {
    weight: Slot<u16>,
    children: Mapping<String, Node>,
    live: Slot<bool>,
}

#[storage]
struct Registry {
    level: Slot<i8>,
    owner: Slot<Address>,
    tag: Slot<FixedBytes<11>>,
    count: Slot<u128>,
    keeper: Slot<Address>,
    root: Node,
    locked: Slot<bool>,
    title: Slot<SolString>,
    scores: Mapping<i64, Slot<U256>>,
}

#[contract]
impl Registry {
    const LIMIT: u8 = 3;

    #[constructor]
    #[payable]
    fn init(&mut self, first_owner: Address) {
        self.owner.set(first_owner);
    }

    pub fn enter(&mut self, entry_id: u32, note: SolString) -> Attempt<(bool, Bytes)> {
        self.admit()?;
        emit(Entered { entry_id, note });
        Ok((true, Bytes::new()))
    }

    #[selector(name = "enter")]
    #[payable]
    pub fn enter_many(&mut self, _: Vec<[Address; 2]>) {}

    pub fn score_of(&self, selector: i64) -> U256 {
        self.scores.get(selector)
    }

    pub fn version() -> &'static str {
        "1"
    }

    #[cfg(false)]
    pub fn absent(&self) {}

    #[receive]
    fn on_ether(&mut self) {}

    #[fallback]
    fn on_unknown(&mut self) -> Result<(), &'static str> {
        Err("unknown")
    }

    fn admit(&self) -> Attempt<()> {
        if self.locked.get() {
            Err(Refusal::Locked)
        } else {
            Err(TooMany { limit: Self::LIMIT }.into())
        }
    }
}

/// Drops what depends on solc's syntax tree or on the name of its source file.
fn normalised(value: &Value) -> Value {
    let without_id = |text: &str| match text.split_once("t_struct(Node)") {
        Some((head, rest)) => format!("{head}Node{}", rest.trim_start_matches(char::is_numeric)),
        None => text.to_owned(),
    };
    match value {
        Value::Object(fields) => fields
            .iter()
            .filter(|(key, _)| !["astId", "contract"].contains(&key.as_str()))
            .map(|(key, value)| (without_id(key), normalised(value)))
            .collect(),
        Value::Array(items) => items.iter().map(normalised).collect(),
        Value::String(text) => without_id(text).into(),
        other => other.clone(),
    }
}

fn ours_and_solcs(part: &str) -> [Value; 2] {
    [
        &describe::<Registry>(
            "Registry",
            &[Entered::ABI, Cleared::ABI].map(Mention::Event),
        ),
        include_str!("Registry.json"),
    ]
    .map(|json| normalised(&serde_json::from_str::<Value>(json).unwrap()[part]))
}

#[test]
fn the_abi_is_solcs() {
    let [ours, solcs] = ours_and_solcs("abi").map(|abi| {
        let mut entries = abi.as_array().unwrap().clone();
        entries.iter_mut().for_each(Value::sort_all_objects);
        entries.sort_by_key(Value::to_string);
        entries
    });
    assert_eq!(ours, solcs);
}

#[test]
fn the_storage_layout_is_solcs() {
    let [ours, solcs] = ours_and_solcs("storageLayout");
    assert_eq!(ours, solcs);
}
