//! Revert data in words, by the ABIs of artifacts.

use std::fs;
use std::path::{Path, PathBuf};

use alloy_dyn_abi::{DynSolValue, JsonAbiExt};
use alloy_json_abi::JsonAbi;
use eth_riscv_runtime::primitives::hex;

/// The error as `Name(field: value)`, if one of the artifacts declares it.
pub(crate) fn describe(artifacts: &[PathBuf], data: &[u8]) -> Option<String> {
    let (selector, fields) = data.split_first_chunk::<4>()?;
    let abis = artifacts.iter().filter_map(|path| read_abi(path));
    let mut errors = abis.flat_map(|abi| abi.errors.into_values().flatten());
    let error = errors.find(|error| error.selector() == selector)?;
    let values = error.abi_decode_input(fields).ok()?;
    let fields = error.inputs.iter().zip(&values).map(|(field, value)| {
        let colon = if field.name.is_empty() { "" } else { ": " };
        format!("{}{colon}{}", field.name.escape_debug(), show(value))
    });
    Some(format!("{}({})", error.name.escape_debug(), list(fields)))
}

/// An artifact with no usable ABI only leaves its errors in hex.
fn read_abi(path: &Path) -> Option<JsonAbi> {
    let text = fs::read_to_string(path).ok()?;
    let artifact: serde_json::Value =
        serde_json::from_str(text.trim_start_matches('\u{feff}')).ok()?;
    serde_json::from_str(&artifact["abi"].to_string()).ok()
}

fn show(value: &DynSolValue) -> String {
    match value {
        DynSolValue::Bool(flag) => flag.to_string(),
        DynSolValue::Int(number, _) => number.to_string(),
        DynSolValue::Uint(number, _) => number.to_string(),
        DynSolValue::Address(address) => address.to_string(),
        // Quoted, so that a contract cannot put control characters on the terminal.
        DynSolValue::String(text) => format!("{text:?}"),
        DynSolValue::Array(items) | DynSolValue::FixedArray(items) => {
            format!("[{}]", list(items.iter().map(show)))
        }
        other => match other.as_fixed_seq() {
            Some(members) => format!("({})", list(members.iter().map(show))),
            None => hex::encode_prefixed(other.abi_encode_packed()),
        },
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}
