//! Compares what tools read from an artifact with what solc gives for the twin.

use std::{collections::BTreeSet, fs, path::Path};

use r55_tests::solidity_artifacts;
use serde_json::{Value, json};

pub(crate) fn read(directory: &Path, name: &str) -> Value {
    let text = fs::read_to_string(directory.join(format!("{name}.json"))).unwrap();
    serde_json::from_str(&text).unwrap()
}

/// Checks the ABI, the method identifiers, and the slots and types in storage.
#[track_caller]
pub(crate) fn assert_as_solcs(rust_artifacts: &Path, name: &str) {
    let both = [rust_artifacts, solidity_artifacts()].map(|directory| read(directory, name));

    let [rust, solidity] = both.each_ref().map(abi_entries);
    let [rust_set, solidity_set] = [&rust, &solidity].map(BTreeSet::from_iter);
    let (extra, missing) = (&rust_set - &solidity_set, &solidity_set - &rust_set);
    assert!(
        rust == solidity,
        "{name} has {extra:#?}\nand lacks {missing:#?}"
    );

    let [rust, solidity] = both.each_ref().map(|artifact| {
        let layout = &artifact["storageLayout"];
        let slots = variables(&layout["types"], layout["storage"].as_array().unwrap());
        (artifact["methodIdentifiers"].as_object().unwrap(), slots)
    });
    assert_eq!(rust, solidity, "{name}: Rust (left) and Solidity (right)");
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

/// `struct EnumerableSet.Set` is `struct Set`.
fn without_contracts(label: &str) -> String {
    let words = label.split(' ').flat_map(|word| word.rsplit('.').next());
    Vec::from_iter(words).join(" ")
}

/// A storage type with the types that it refers to written in place.
fn storage_type(types: &Value, id: &Value) -> Value {
    let Some(id) = id.as_str() else {
        return Value::Null;
    };
    let definition = &types[id];
    assert!(definition.is_object(), "the layout does not define {id}");
    json!({
        "label": definition["label"].as_str().map(without_contracts),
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
