//! A contract's ABI, in the order that solc gives it.

use std::collections::BTreeMap;

use alloy_json_abi::AbiItem;
use alloy_primitives::hex;
use serde::{Deserialize, Serialize};

/// Sorted by kind and then name, with overloads as declared and each entry once.
#[derive(Clone, Serialize, Deserialize)]
#[serde(from = "Vec<AbiItem<'static>>")]
pub(crate) struct Abi(pub(crate) Vec<AbiItem<'static>>);

impl From<Vec<AbiItem<'static>>> for Abi {
    fn from(items: Vec<AbiItem<'static>>) -> Self {
        let mut unique = Vec::new();
        for item in items {
            if !unique.contains(&item) {
                unique.push(item);
            }
        }
        unique.sort_by_cached_key(|item| (item.json_type(), item.name().cloned()));
        Self(unique)
    }
}

impl Abi {
    /// Each function's selector in hex, by its signature.
    pub(crate) fn method_identifiers(&self) -> BTreeMap<String, String> {
        let identifiers = self.0.iter().filter_map(|item| match item {
            AbiItem::Function(function) => {
                Some((function.signature(), hex::encode(function.selector())))
            }
            _ => None,
        });
        identifiers.collect()
    }
}
