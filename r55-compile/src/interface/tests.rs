//! Interfaces with generated names and comments.
//!
//! They are kept in `tests/solidity/interfaces.sol`, which `npm run check` there gives to solc.
//! `R55_INTERFACES=COUNT` rewrites that file with so many.

use std::path::Path;
use std::{env, fs};

use alloy_primitives::keccak256;
use serde_json::{Value, json};

use super::{Docs, HEADER, source};
use crate::abi::Abi;

const KEPT: usize = 24;

/// Few, so that they meet. Each is a Rust identifier, or what camelCase makes of one.
const NAMES: &str = "type type_ type__ Error Panic error revert _ __ _0 _1 é ü Order Side IC0 IC1 \
    this super msg require uint uint8 uint8_ bytes33 fixed ufixed128x18 address days from transient \
    receive memory indexed global layout at selector a a b";

const COMMENTS: [&str; 10] = [
    " Plain text, in any language: 漢字.",
    "*/ function injected() external; /*",
    " @param missing Not a tag.",
    " Write to a@b.example. @inheritdoc Nothing",
    " SPDX-License-Identifier: MIT",
    " Turned \u{202e}around\u{2066}, never back",
    "a\u{2028}}\u{2029}}\u{85}}\r}\x0b}\x0c}\0",
    "/ A fourth slash, and a backslash \\",
    "",
    "     indented();",
];

/// Seeded choices.
struct Generator(u64);

impl Generator {
    fn below(&mut self, limit: usize) -> usize {
        self.0 += 1;
        usize::from(keccak256(self.0.to_le_bytes())[0]) % limit
    }

    fn pick<'a>(&mut self, options: &[&'a str]) -> &'a str {
        options[self.below(options.len())]
    }

    fn name(&mut self) -> &'static str {
        self.pick(&Vec::from_iter(NAMES.split(' ')))
    }

    fn parameters(&mut self, depth: usize) -> Vec<Value> {
        let count = self.below(4);
        (0..count).map(|_| self.parameter(depth)).collect()
    }

    fn parameter(&mut self, depth: usize) -> Value {
        let name = if self.below(6) == 0 { "" } else { self.name() };
        let brackets = self.pick(&["", "", "[]", "[2]"]);
        let (ty, internal) = match self.below(if depth < 2 { 8 } else { 6 }) {
            0 => ("uint8", Some(format!("enum {}", self.name()))),
            6 => ("tuple", Some(format!("struct {}", self.name()))),
            7 => ("tuple", None),
            _ => (self.pick(&["bool", "string"]), None),
        };
        let mut parameter = json!({ "name": name, "type": format!("{ty}{brackets}") });
        if ty == "tuple" {
            parameter["components"] = self.parameters(depth + 1).into();
        }
        if let Some(internal) = internal {
            parameter["internalType"] = (internal + brackets).into();
        }
        parameter
    }

    fn item(&mut self) -> Value {
        let (kind, name) = (self.pick(&["function", "event", "error"]), self.name());
        let mut item = json!({ "type": kind, "name": name, "inputs": self.parameters(0) });
        if kind == "function" {
            item["outputs"] = self.parameters(0).into();
            item["stateMutability"] = "view".into();
        } else if kind == "event" {
            item["anonymous"] = false.into();
            for field in item["inputs"].as_array_mut().unwrap() {
                field["indexed"] = (self.below(2) == 0).into();
            }
        }
        item
    }

    fn comment(&mut self) -> String {
        [self.pick(&COMMENTS), self.pick(&COMMENTS)].join("\n")
    }

    fn interface(&mut self, name: &str) -> String {
        let mut docs = Docs::from([("contract".to_owned(), self.comment())]);
        let mut items = Vec::new();
        for _ in 0..8 {
            let item = serde_json::from_value(self.item());
            // Alloy refuses some names, and then no contract has them.
            let Ok(item) = item else { continue };
            let key = key(&item);
            // The macros refuse two functions with one selector.
            if docs.insert(key.clone(), self.comment()).is_none() || !key.starts_with("function") {
                items.push(item);
            }
        }
        source(name, &items.into(), &docs)
    }
}

fn key(item: &alloy_json_abi::AbiItem<'_>) -> String {
    use alloy_json_abi::AbiItem::{Error, Event, Function};
    match item {
        Function(function) => format!("function {}", function.signature()),
        Event(event) => format!("event {}", event.signature()),
        Error(error) => format!("error {}", error.signature()),
        other => other.json_type().to_owned(),
    }
}

#[test]
fn the_generated_interfaces_are_those_that_solc_has_checked() {
    let count = env::var("R55_INTERFACES").map(|count| count.parse().unwrap());
    let mut generator = Generator(0);
    let mut all = HEADER.to_owned();
    for index in 0..*count.as_ref().unwrap_or(&KEPT) {
        all += &generator.interface(&format!("C{index}"))[HEADER.len()..];
    }
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/solidity/interfaces.sol");
    if count.is_ok() {
        fs::write(&file, &all).unwrap();
    }
    let kept = fs::read_to_string(file).unwrap().replace("\r\n", "\n");
    assert!(
        all == kept,
        "run this with R55_INTERFACES={KEPT}, and then `npm run check`"
    );
}

fn source_of(abi: Value, docs: &[(&str, &str)]) -> String {
    let abi: Abi = serde_json::from_value(abi).unwrap();
    let docs = docs.iter().map(|&(key, text)| (key.into(), text.into()));
    source("A", &abi, &docs.collect())
}

#[test]
fn parameters_stay_apart_and_built_in_errors_are_left_out() {
    let flag = |name| json!({ "name": name, "type": "bool" });
    let source = source_of(
        json!([
            { "type": "function", "name": "f", "inputs": [flag("type"), flag("type_")], "outputs": [flag("type")], "stateMutability": "view" },
            { "type": "error", "name": "Error", "inputs": [] },
            { "type": "error", "name": "Panic", "inputs": [flag("why")] },
        ]),
        &[],
    );
    for text in [
        "function f(bool type_, bool type__) external view returns (bool type___);",
        "refuses its name here: error Error\n",
        "refuses its name here: error Panic\n",
    ] {
        assert!(source.contains(text), "{text} is not in {source}");
    }
}

#[test]
fn each_comment_is_above_its_own_item() {
    let function = |inputs| json!({ "type": "function", "name": "f", "inputs": inputs, "outputs": [], "stateMutability": "view" });
    let source = source_of(
        json!([
            function(json!([])),
            function(json!([{ "name": "a", "type": "bool" }])),
            { "type": "receive", "stateMutability": "payable" },
        ]),
        &[
            ("contract", " First.\n\n Second.\n"),
            ("function f(bool)", " @param a\u{202e}\n"),
            ("receive", " Takes ether.\n"),
        ],
    );
    let expected = "
/// First.
///
/// Second.
interface IA {
    /// Takes ether.
    receive() external payable;

    function f() external view;
    /// &#64;param a&#8238;
    function f(bool a) external view;
}
";
    assert_eq!(&source[HEADER.len()..], expected);
}
