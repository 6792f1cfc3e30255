//! What tools read from an artifact is what solc gives for the twin.

use std::{collections::BTreeSet, fs, path::Path};

use alloy_primitives::Bytes;
use r55_tests::{rust_artifacts, solidity_artifacts};
use serde_json::{Value, json};

use crate::token_held_by_alice;

/// Every name that both a Rust and a Solidity contract have.
fn twin_names() -> Vec<String> {
    let files = fs::read_dir(solidity_artifacts()).unwrap();
    let names: Vec<_> = files
        .map(|file| file.unwrap().file_name().into_string().unwrap())
        .filter(|file| rust_artifacts().join(file).exists())
        .map(|file| file.replace(".json", ""))
        .collect();
    assert!(names.iter().any(|name| name == "ERC20"), "{names:?}");
    names
}

pub(crate) fn read(directory: &Path, name: &str) -> Value {
    let text = fs::read_to_string(directory.join(format!("{name}.json"))).unwrap();
    serde_json::from_str(&text).unwrap()
}

fn assert_same<T: PartialEq + std::fmt::Debug>(part: impl Fn(&Value) -> T) {
    for name in &twin_names() {
        let rust = part(&read(rust_artifacts(), name));
        let solidity = part(&read(solidity_artifacts(), name));
        assert_eq!(rust, solidity, "{name}: Rust (left) and Solidity (right)");
    }
}

/// Each entry as text, without what Rust has no way to say.
fn abi_entries(artifact: &Value) -> Vec<String> {
    let entries = artifact["abi"].as_array().unwrap().iter().cloned();
    let mut entries: Vec<_> = entries
        .map(|mut entry| {
            simplify_internal_types(&mut entry);
            // Rust has `&self` for both.
            if entry["stateMutability"] == "pure" {
                entry["stateMutability"] = json!("view");
            }
            // Solidity writes `owner_` for a constructor's parameter, if it has a getter `owner`.
            if entry["type"] == "constructor" {
                for input in entry["inputs"].as_array_mut().unwrap() {
                    input["name"] = input["name"].as_str().unwrap().trim_end_matches('_').into();
                }
            }
            entry.sort_all_objects();
            entry.to_string()
        })
        .collect();
    entries.sort();
    entries
}

/// Rust has one type for all addresses, and declares no type within a contract.
fn simplify_internal_types(value: &mut Value) {
    match value {
        Value::Object(fields) => {
            if let Some(internal) = fields.get("internalType").and_then(Value::as_str) {
                let simple = match internal.split_once(' ') {
                    Some(("contract" | "address", _)) => fields["type"].clone(),
                    Some((kind, path)) => {
                        format!("{kind} {}", path.rsplit('.').next().unwrap()).into()
                    }
                    None => internal.into(),
                };
                fields["internalType"] = simple;
            }
            fields.values_mut().for_each(simplify_internal_types);
        }
        Value::Array(items) => items.iter_mut().for_each(simplify_internal_types),
        _ => {}
    }
}

/// A storage type with the types that it refers to written in place.
fn storage_type(types: &Value, id: &Value) -> Value {
    let Some(id) = id.as_str() else {
        return Value::Null;
    };
    let definition = &types[id];
    assert!(definition.is_object(), "the layout does not define {id}");
    json!({
        "label": definition["label"],
        "encoding": definition["encoding"],
        "bytes": definition["numberOfBytes"],
        "key": storage_type(types, &definition["key"]),
        "value": storage_type(types, &definition["value"]),
        "base": storage_type(types, &definition["base"]),
        "members": definition["members"].as_array().map(|it| variables(types, it)),
    })
}

fn variables(types: &Value, variables: &[Value]) -> Vec<Value> {
    let place = |it: &Value| json!([it["slot"], it["offset"], storage_type(types, &it["type"])]);
    variables.iter().map(place).collect()
}

#[test]
fn the_abi_is_solcs() {
    for name in &twin_names() {
        let [rust, solidity] = [rust_artifacts(), solidity_artifacts()]
            .map(|directory| abi_entries(&read(directory, name)));
        let [rust_set, solidity_set] = [&rust, &solidity].map(BTreeSet::from_iter);
        let (extra, missing) = (&rust_set - &solidity_set, &solidity_set - &rust_set);
        assert!(
            rust == solidity,
            "{name} has {extra:#?}\nand lacks {missing:#?}"
        );
    }
}

#[test]
fn method_identifiers_are_solcs() {
    assert_same(|artifact| artifact["methodIdentifiers"].as_object().unwrap().clone());
}

#[test]
fn storage_slots_and_types_are_solcs() {
    assert_same(|artifact| {
        let layout = &artifact["storageLayout"];
        variables(&layout["types"], layout["storage"].as_array().unwrap())
    });
}

#[test]
fn deployed_bytecode_is_the_code_on_chain() {
    let (twins, token) = token_held_by_alice();
    let artifact = read(rust_artifacts(), "ERC20");
    let hex = artifact["deployedBytecode"]["object"].as_str().unwrap();
    assert!(hex.starts_with("0x"));
    assert_eq!(twins.rust.code(token), hex.parse::<Bytes>().unwrap());
}
