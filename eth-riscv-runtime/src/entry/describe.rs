//! A contract's ABI and storage layout, as solc's JSON. It runs at build time, never on chain.
//!
//! Every name is an identifier, so none needs escaping.

use alloc::string::String;
use alloc::{format, vec::Vec};

use super::storage_layout::storage_layout;
use super::{Function, Kind, Mention, Methods, Mutability};
use crate::abi::{Param, Type};
use crate::error::ErrorAbi;
use crate::event::EventAbi;

/// `{"name", "abi", "storageLayout"}`. An error that several methods share is listed for each.
pub fn describe<C: Methods>(name: &str, mentions: &[Mention]) -> String {
    let mut abi = Vec::new();
    for mention in mentions {
        match mention {
            Mention::Event(item) => abi.push(event(item)),
            Mention::Errors(items) => errors(items, &mut abi),
        }
    }
    for item in C::SURFACE.exposed() {
        abi.push(function(item));
        errors(item.errors, &mut abi);
    }
    let layout = storage_layout(name, &C::layout());
    format!(
        r#"{{"name":"{name}","abi":[{}],"storageLayout":{layout}}}"#,
        abi.join(",")
    )
}

pub(super) fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(",")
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
        Type::Tuple(_) => String::new(),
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
