//! A contract's storage layout, as solc's JSON. It runs at build time, never on chain.

use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};

use super::describe::list;
use crate::abi::Type;
use crate::storage::{Layout, Member};
use crate::word::WORD;

/// `{"storage", "types"}`
pub(super) fn storage_layout(contract: &str, layout: &Layout) -> String {
    let mut types = StorageTypes {
        contract,
        entries: Vec::new(),
    };
    let storage = match layout {
        Layout::Struct { members, .. } => types.members(members),
        _ => String::new(),
    };
    let entries = types.entries.iter();
    let types = list(entries.map(|(id, body)| format!(r#""{id}":{{{body}}}"#)));
    format!(r#"{{"storage":[{storage}],"types":{{{types}}}}}"#)
}

/// The `types` table of a storage layout: each type's identifier and fields.
struct StorageTypes<'a> {
    contract: &'a str,
    entries: Vec<(String, String)>,
}

impl StorageTypes<'_> {
    fn members(&mut self, members: &[Member]) -> String {
        list(members.iter().map(
            |Member {
                 name,
                 start,
                 layout,
             }| {
                let (slot, offset, id) = (start / WORD, start % WORD, self.add(layout));
                let place = format!(r#""offset":{offset},"slot":"{slot}","type":"{id}""#);
                format!(
                    r#"{{"contract":"{}","label":"{name}",{place}}}"#,
                    self.contract
                )
            },
        ))
    }

    /// Adds a type and those within it, and gives its identifier.
    fn add(&mut self, layout: &Layout) -> String {
        let (id, label) = names(layout);
        self.add_named(id, &label, layout)
    }

    fn add_key(&mut self, key: Type) -> String {
        self.add_named(key_id(key), &key.to_string(), &Layout::Value(key))
    }

    fn add_named(&mut self, id: String, label: &str, layout: &Layout) -> String {
        if self.entries.iter().any(|(known, _)| *known == id) {
            return id;
        }
        // Listed before its parts are, in case it is one of them.
        let index = self.entries.len();
        self.entries.push((id.clone(), String::new()));
        let (encoding, size, parts) = match layout {
            Layout::Value(ty) if ty.is_dynamic() => ("bytes", WORD, String::new()),
            Layout::Value(ty) => ("inplace", ty.packed_size(), String::new()),
            Layout::Mapping { key, value } => {
                let (key, value) = (self.add_key(*key), self.add(&value()));
                (
                    "mapping",
                    WORD,
                    format!(r#","key":"{key}","value":"{value}""#),
                )
            }
            Layout::Struct { size, members, .. } => (
                "inplace",
                *size,
                format!(r#","members":[{}]"#, self.members(members)),
            ),
        };
        self.entries[index].1 =
            format!(r#""encoding":"{encoding}","label":"{label}","numberOfBytes":"{size}"{parts}"#);
        id
    }
}

/// A storage type's identifier and label.
fn names(layout: &Layout) -> (String, String) {
    match layout {
        Layout::Value(ty) if ty.is_dynamic() => (format!("t_{ty}_storage"), ty.to_string()),
        Layout::Value(ty) => (format!("t_{ty}"), ty.to_string()),
        Layout::Mapping { key, value } => {
            let (key_id, (value_id, value)) = (key_id(*key), names(&value()));
            (
                format!("t_mapping({key_id},{value_id})"),
                format!("mapping({key} => {value})"),
            )
        }
        Layout::Struct { name, module, .. } => {
            // Solc tells namesakes apart by a number from its syntax tree.
            let hash = keccak_const::Keccak256::new()
                .update(module.as_bytes())
                .finalize();
            let number = u32::from_be_bytes([hash[0], hash[1], hash[2], hash[3]]);
            (
                format!("t_struct({name}){number}_storage"),
                format!("struct {name}"),
            )
        }
    }
}

fn key_id(key: Type) -> String {
    format!(
        "t_{key}{}",
        if key.is_dynamic() { "_memory_ptr" } else { "" }
    )
}
