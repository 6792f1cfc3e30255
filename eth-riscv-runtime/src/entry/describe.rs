//! A contract's ABI and storage layout, as solc's JSON. It runs at build time, never on chain.
//!
//! Every name is an identifier, so only doc comments need escaping.

use alloc::string::String;
use alloc::{format, vec::Vec};

use super::json::list;
use super::storage_layout::{storage_layout, storage_namespaces};
use super::{Function, Kind, Mention, Methods, Mutability};
use crate::abi::{Param, Signature, Type};
use crate::const_text::Text;
use crate::error::ErrorAbi;
use crate::event::EventAbi;

/// `{"name", "abi", "docs", "storageLayout", "storageNamespaces"}`.
///
/// An error that several methods share is listed for each.
///
/// The keys of `docs` are `contract`, `receive`, `fallback`, and such as `event Paid(uint256)`.
pub fn describe<C: Methods>(name: &str, mentions: &[Mention]) -> String {
    let mut entries = Entries::default();
    entries.document("contract", C::DOCS);
    for mention in mentions {
        match mention {
            Mention::Event(item) => entries.add_event(item),
            Mention::Errors(items) => entries.add_errors(items),
        }
    }
    for item in C::SURFACE.exposed() {
        entries.add_function(item);
        entries.add_errors(item.errors);
    }
    let (abi, docs) = (entries.abi.join(","), entries.docs.join(","));
    let layout = storage_layout(name, &C::layout());
    let namespaces = storage_namespaces(name, &C::layout());
    format!(
        r#"{{"name":"{name}","abi":[{abi}],"docs":{{{docs}}},"storageLayout":{layout},"storageNamespaces":{namespaces}}}"#
    )
}

/// The members of `abi` and of `docs`.
#[derive(Default)]
struct Entries {
    abi: Vec<String>,
    docs: Vec<String>,
}

impl Entries {
    fn add_function(&mut self, item: &Function) {
        self.abi.push(function(item));
        match item.kind {
            Kind::Method => self.document(&key("function", &item.signature), item.docs),
            Kind::Receive => self.document("receive", item.docs),
            Kind::Fallback => self.document("fallback", item.docs),
            Kind::Constructor => {}
        }
    }

    fn add_event(&mut self, item: &EventAbi) {
        self.abi.push(event(item));
        self.document(&key("event", &item.signature), item.docs);
    }

    fn add_errors(&mut self, items: &[ErrorAbi]) {
        for item in items {
            match item {
                ErrorAbi::Custom(signature, docs) => {
                    self.abi.push(error(signature));
                    self.document(&key("error", signature), docs);
                }
                ErrorAbi::Transparent(inner) => self.add_errors(inner),
            }
        }
    }

    fn document(&mut self, key: &str, docs: &str) {
        if docs.is_empty() {
            return;
        }
        let mut member = format!(r#""{key}":""#);
        for letter in docs.chars() {
            match letter {
                '"' | '\\' | ..' ' => member += &format!("\\u{:04x}", u32::from(letter)),
                _ => member.push(letter),
            }
        }
        self.docs.push(member + "\"");
    }
}

fn key(kind: &str, signature: &Signature) -> String {
    let mut text = Text::EMPTY;
    signature.write(&mut text);
    format!("{kind} {}", text.as_str())
}

/// What lies within all of a type's arrays, and their brackets.
fn without_arrays(ty: &Type) -> (&Type, String) {
    let (element, outer) = match ty {
        Type::Array(element, len) => (element, format!("[{len}]")),
        Type::Vector(element) => (element, "[]".into()),
        _ => return (ty, String::new()),
    };
    let (core, inner) = without_arrays(element);
    (core, inner + &outer)
}

fn param(Param { name, ty }: &Param, extra: &str) -> String {
    let (core, brackets) = without_arrays(ty);
    let internal = match core {
        // Solidity's source cannot name a tuple.
        _ if core.is_list() => String::new(),
        Type::Struct { name, .. } => format!(r#","internalType":"struct {name}{brackets}""#),
        Type::Enum(name) => format!(r#","internalType":"enum {name}{brackets}""#),
        _ => format!(r#","internalType":"{ty}""#),
    };
    let tuple = |components| format!(r#""tuple{brackets}","components":[{components}]"#);
    let ty = match core {
        Type::Tuple(members) => tuple(unnamed(members)),
        Type::Struct { fields, .. } => tuple(params(fields)),
        _ => format!(r#""{ty}""#),
    };
    format!(r#"{{"name":"{name}","type":{ty}{internal}{extra}}}"#)
}

fn params(params: &[Param]) -> String {
    list(params.iter().map(|item| param(item, "")))
}

fn unnamed(types: &[Type]) -> String {
    list(types.iter().map(|&ty| param(&Param { name: "", ty }, "")))
}

fn results(item: &Function) -> Vec<Param> {
    let unnamed = |&ty| Param { name: "", ty };
    let mut results = match item.output {
        Type::Tuple(members) => members.iter().map(unnamed).collect(),
        Type::Struct { fields, .. } if item.output.is_list() => fields.to_vec(),
        single => alloc::vec![Param {
            name: "",
            ty: single
        }],
    };
    for (result, name) in results.iter_mut().zip(item.result_names) {
        result.name = name;
    }
    results
}

fn function(item: &Function) -> String {
    let (name, inputs) = (item.signature.name, params(item.signature.params));
    let outputs = params(&results(item));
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
        ..
    }: &EventAbi,
) -> String {
    let name = signature.name;
    let fields = signature.params.iter().zip(*indexed);
    let inputs = list(fields.map(|(field, topic)| param(field, &format!(r#","indexed":{topic}"#))));
    format!(r#"{{"type":"event","name":"{name}","inputs":[{inputs}],"anonymous":{anonymous}}}"#)
}

fn error(signature: &Signature) -> String {
    let (name, inputs) = (signature.name, params(signature.params));
    format!(r#"{{"type":"error","name":"{name}","inputs":[{inputs}]}}"#)
}
