//! Random calls of every function in a twin's ABI.

use alloy_primitives::{I256, U256};
use proptest::{collection::vec, prelude::*, sample::select, strategy::Union};
use r55_tests::solidity_artifacts;
use serde_json::Value;

use crate::{random, twin_artifacts};

/// An argument's encoding, and whether it goes in the tail.
type Encoded = (Vec<u8>, bool);

fn word(number: usize) -> Vec<u8> {
    U256::from(number).to_be_bytes_vec()
}

fn tuple(members: Vec<Encoded>) -> Encoded {
    let head_size = |(bytes, dynamic): &Encoded| if *dynamic { 32 } else { bytes.len() };
    let heads: usize = members.iter().map(head_size).sum();
    let (mut head, mut tail) = (Vec::new(), Vec::new());
    for (bytes, dynamic) in members {
        if dynamic {
            head.extend(word(heads + tail.len()));
            tail.extend(bytes);
        } else {
            head.extend(bytes);
        }
    }
    let dynamic = !tail.is_empty();
    ([head, tail].concat(), dynamic)
}

/// Lengths on both sides of each slot's edge.
fn byte_string() -> impl Strategy<Value = Encoded> {
    let lengths = select(&[0usize, 1, 30, 31, 32, 33, 64, 65, 100]);
    lengths
        .prop_flat_map(|len| vec(any::<u8>(), len))
        .prop_map(|mut bytes| {
            let len = bytes.len();
            bytes.resize(len.next_multiple_of(32), 0);
            ([word(len), bytes].concat(), true)
        })
}

fn index(below: u8) -> BoxedStrategy<U256> {
    prop_oneof![9 => (0..below).prop_map(U256::from), 1 => random::amount()].boxed()
}

fn value(parameter: &Value) -> BoxedStrategy<U256> {
    let text = |field: &str| parameter[field].as_str().unwrap();
    let (kind, width) =
        text("type").split_at(text("type").trim_end_matches(char::is_numeric).len());
    let width: usize = width.parse().unwrap_or_default();
    let spare = 256 - width;
    match (text("name"), kind) {
        ("row" | "column", _) => index(3),
        ("position", _) if width == 256 => index(18),
        ("position", _) => (0..20u8).prop_map(U256::from).boxed(),
        _ if text("internalType").starts_with("enum") => (0..3u8).prop_map(U256::from).boxed(),
        (_, "bool") => any::<bool>().prop_map(U256::from).boxed(),
        (_, "address") => random::account()
            .prop_map(|it| it.into_word().into())
            .boxed(),
        (_, "bytes") => random::amount()
            .prop_map(move |it| it << (256 - 8 * width))
            .boxed(),
        (_, "uint") => random::amount()
            .prop_map(move |it| it << spare >> spare)
            .boxed(),
        (_, "int") => random::amount()
            .prop_map(move |it| I256::from_raw(it << spare).asr(spare).into_raw())
            .boxed(),
        _ => panic!("no strategy for {parameter}"),
    }
}

/// The parameters' part of a signature, and their encoding.
fn arguments(parameters: &Value) -> (String, BoxedStrategy<Encoded>) {
    let each = parameters.as_array().unwrap().iter().map(|parameter| {
        match parameter["type"].as_str().unwrap() {
            "tuple" => arguments(&parameter["components"]),
            name @ ("bytes" | "string") => (name.into(), byte_string().boxed()),
            name => (
                name.into(),
                value(parameter)
                    .prop_map(|it| (it.to_be_bytes_vec(), false))
                    .boxed(),
            ),
        }
    });
    let (names, strategies): (Vec<_>, Vec<_>) = each.unzip();
    (
        format!("({})", names.join(",")),
        strategies.prop_map(tuple).boxed(),
    )
}

pub(super) fn any_call(twin: &str) -> impl Strategy<Value = Vec<u8>> {
    let artifact = twin_artifacts::read(solidity_artifacts(), twin);
    let functions = artifact["abi"].as_array().unwrap().iter();
    Union::new(Vec::from_iter(functions.map(|function| {
        let (types, arguments) = arguments(&function["inputs"]);
        let signature = format!("{}{types}", function["name"].as_str().unwrap());
        let selector = alloy_primitives::keccak256(signature);
        arguments.prop_map(move |(bytes, _)| [&selector[..4], &bytes].concat())
    })))
}
