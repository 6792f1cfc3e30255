//! A contract's storage layout, as solc's JSON. It runs at build time, never on chain.

use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};

use alloy_primitives::U256;

use super::json::list;
use crate::abi::Type;
use crate::storage::{Layout, Member, Position};
use crate::word::WORD;

/// `{"storage", "types"}`
pub(super) fn storage_layout(contract: &str, layout: &Layout) -> String {
    let mut types = StorageTypes::new(contract);
    let storage = match layout {
        Layout::Struct { base, members, .. } => types.members(*base, members),
        _ => String::new(),
    };
    format!(r#"{{"storage":[{storage}],"types":{}}}"#, types.table())
}

/// `{"namespaces", "types"}`: the storage at slots of its own, which solc's layout has no place for.
pub(super) fn storage_namespaces(contract: &str, layout: &Layout) -> String {
    let (mut types, mut found) = (StorageTypes::new(contract), Vec::new());
    types.find_namespaces(layout, &mut found);
    let (found, types) = (found.join(","), types.table());
    format!(r#"{{"namespaces":[{found}],"types":{types}}}"#)
}

/// The `types` table of a storage layout: each type's identifier and fields.
struct StorageTypes<'a> {
    contract: &'a str,
    entries: Vec<(String, String)>,
}

impl<'a> StorageTypes<'a> {
    fn new(contract: &'a str) -> Self {
        Self {
            contract,
            entries: Vec::new(),
        }
    }

    fn table(&self) -> String {
        let entries = self.entries.iter();
        let types = list(entries.map(|(id, body)| format!(r#""{id}":{{{body}}}"#)));
        format!("{{{types}}}")
    }

    /// No collection can hold a namespace, so only structs are searched.
    fn find_namespaces(&mut self, layout: &Layout, found: &mut Vec<String>) {
        let Layout::Struct { members, .. } = layout else {
            return;
        };
        for member in members {
            found.extend(self.namespace(member));
            self.find_namespaces(&member.layout, found);
        }
    }

    /// `{"label", "slot", "storage"}`, if the member lies apart from its neighbours.
    fn namespace(&mut self, member: &Member) -> Option<String> {
        let (slot, storage) = match (&member.layout, member.slot) {
            _ if member.size > 0 => return None,
            (Layout::Struct { base, members, .. }, slot) => {
                let slot = slot.unwrap_or(*base);
                (slot, self.members(slot, members))
            }
            (_, Some(slot)) => (slot, self.variable(Position::new(slot), member)),
            (_, None) => return None,
        };
        let label = member.name;
        (!storage.is_empty())
            .then(|| format!(r#"{{"label":"{label}","slot":"{slot}","storage":[{storage}]}}"#))
    }

    fn members(&mut self, base: U256, members: &[Member]) -> String {
        let in_place = members.iter().filter(|member| member.size > 0);
        list(
            in_place.map(|member| self.variable(Position::new(base).advance(member.start), member)),
        )
    }

    fn variable(&mut self, Position { slot, offset }: Position, member: &Member) -> String {
        let (contract, name, id) = (self.contract, member.name, self.add(&member.layout));
        let place = format!(r#""offset":{offset},"slot":"{slot}","type":"{id}""#);
        format!(r#"{{"contract":"{contract}","label":"{name}",{place}}}"#)
    }

    /// Adds a type and those within it, and gives its identifier.
    fn add(&mut self, layout: &Layout) -> String {
        let (id, label) = names(layout);
        self.add_named(id, &label, layout)
    }

    fn base(&mut self, element: &Layout) -> String {
        format!(r#","base":"{}""#, self.add(element))
    }

    fn add_key(&mut self, key: Type) -> String {
        let (id, label) = key_names(key);
        self.add_named(id, &label, &Layout::Value(key))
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
            Layout::Array { element, size, .. } => ("inplace", *size, self.base(&element())),
            Layout::Vector { element } => ("dynamic_array", WORD, self.base(&element())),
            Layout::Struct { size, members, .. } => (
                "inplace",
                *size,
                format!(r#","members":[{}]"#, self.members(U256::ZERO, members)),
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
        Layout::Value(Type::Enum(name)) => (
            format!("t_enum({name}){}", number(name)),
            format!("enum {name}"),
        ),
        Layout::Value(ty) if ty.is_dynamic() => (format!("t_{ty}_storage"), ty.to_string()),
        Layout::Value(ty) => (format!("t_{ty}"), ty.to_string()),
        Layout::Mapping { key, value } => {
            let ((key_id, key), (value_id, value)) = (key_names(*key), names(&value()));
            (
                format!("t_mapping({key_id},{value_id})"),
                format!("mapping({key} => {value})"),
            )
        }
        Layout::Array { element, len, .. } => {
            let (id, label) = names(&element());
            (
                format!("t_array({id}){len}_storage"),
                format!("{label}[{len}]"),
            )
        }
        Layout::Vector { element } => {
            let (id, label) = names(&element());
            (format!("t_array({id})dyn_storage"), format!("{label}[]"))
        }
        Layout::Struct { name, module, .. } => (
            format!("t_struct({name}){}_storage", number(module)),
            format!("struct {name}"),
        ),
    }
}

fn key_names(key: Type) -> (String, String) {
    if key.is_dynamic() {
        (format!("t_{key}_memory_ptr"), key.to_string())
    } else {
        names(&Layout::Value(key))
    }
}

/// Stands for the number from its syntax tree by which solc tells namesakes apart.
fn number(path: &str) -> u32 {
    let [a, b, c, d, ..] = keccak_const::Keccak256::new()
        .update(path.as_bytes())
        .finalize();
    u32::from_be_bytes([a, b, c, d])
}
