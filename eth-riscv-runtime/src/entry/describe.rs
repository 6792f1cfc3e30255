//! A contract's ABI and storage layout, as solc's JSON. It runs at build time, never on chain.
//!
//! Every name is an identifier, so none needs escaping.

use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};

use super::{Function, Kind, Methods, Mutability};
use crate::abi::{Param, Type};
use crate::error::ErrorAbi;
use crate::event::EventAbi;
use crate::storage::{Layout, Member};
use crate::word::WORD;

/// `{"name", "abi", "storageLayout"}`. An error that several methods share is listed for each.
pub fn describe<C: Methods>(name: &str) -> String {
    let mut abi: Vec<_> = C::EVENTS.iter().map(event).collect();
    for item in C::FUNCTIONS {
        abi.push(function(item));
        errors(item.errors, &mut abi);
    }
    let mut types = StorageTypes {
        contract: name,
        entries: Vec::new(),
    };
    let storage = match C::layout() {
        Layout::Struct { members, .. } => types.members(&members),
        _ => String::new(),
    };
    let types = list(
        types
            .entries
            .iter()
            .map(|(id, body)| format!(r#""{id}":{{{body}}}"#)),
    );
    let layout = format!(r#"{{"storage":[{storage}],"types":{{{types}}}}}"#);
    format!(
        r#"{{"name":"{name}","abi":[{}],"storageLayout":{layout}}}"#,
        abi.join(",")
    )
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(",")
}

/// The `type` of a parameter, and the members of the tuple at its core, if there is one.
fn json_type(ty: &Type) -> (String, Option<&'static [Type]>) {
    let (element, brackets) = match ty {
        Type::Tuple(members) => return ("tuple".into(), Some(members)),
        Type::Array(element, len) => (element, format!("[{len}]")),
        Type::Vector(element) => (element, "[]".into()),
        _ => return (ty.to_string(), None),
    };
    let (name, members) = json_type(element);
    (name + &brackets, members)
}

fn param(Param { name, ty }: &Param, extra: &str) -> String {
    let (ty, members) = json_type(ty);
    let components = members.map(|members| format!(r#","components":[{}]"#, unnamed(members)));
    format!(
        r#"{{"name":"{name}","type":"{ty}"{}{extra}}}"#,
        components.unwrap_or_default()
    )
}

fn params(params: &[Param]) -> String {
    list(params.iter().map(|item| param(item, "")))
}

fn unnamed(types: &[Type]) -> String {
    list(types.iter().map(|&ty| param(&Param { name: "", ty }, "")))
}

fn function(item: &Function) -> String {
    let (name, inputs) = (item.signature.name, params(item.signature.params));
    let outputs = match item.output {
        Type::Tuple(members) => unnamed(members),
        single => unnamed(&[single]),
    };
    let head = match item.kind {
        Kind::Method => {
            format!(r#""function","name":"{name}","inputs":[{inputs}],"outputs":[{outputs}]"#)
        }
        Kind::Constructor => format!(r#""constructor","inputs":[{inputs}]"#),
        Kind::Receive => r#""receive""#.into(),
        Kind::Fallback => r#""fallback""#.into(),
    };
    let mutability = match item.mutability {
        Mutability::Pure => "pure",
        Mutability::View => "view",
        Mutability::NonPayable => "nonpayable",
        Mutability::Payable => "payable",
    };
    format!(r#"{{"type":{head},"stateMutability":"{mutability}"}}"#)
}

fn event(
    EventAbi {
        signature,
        indexed,
        anonymous,
    }: &EventAbi,
) -> String {
    let name = signature.name;
    let fields = signature.params.iter().zip(*indexed);
    let inputs = list(fields.map(|(field, topic)| param(field, &format!(r#","indexed":{topic}"#))));
    format!(r#"{{"type":"event","name":"{name}","inputs":[{inputs}],"anonymous":{anonymous}}}"#)
}

fn errors(items: &[ErrorAbi], abi: &mut Vec<String>) {
    for item in items {
        match item {
            ErrorAbi::Custom(signature) => {
                let (name, inputs) = (signature.name, params(signature.params));
                abi.push(format!(
                    r#"{{"type":"error","name":"{name}","inputs":[{inputs}]}}"#
                ));
            }
            ErrorAbi::Transparent(inner) => errors(inner, abi),
        }
    }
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
