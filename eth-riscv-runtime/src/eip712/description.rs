//! EIP-712's `encodeType`, in a constant.
//!
//! The structs that a type refers to are appended in alphabetical order, each once. A `const fn`
//! cannot collect and sort a list, so each step searches the whole type for the next name in that
//! order.

use alloy_primitives::B256;

use crate::abi::{Param, Type};
use crate::const_text::{Text, same_text};

#[derive(Clone, Copy)]
struct Struct {
    name: &'static str,
    fields: &'static [Param],
}

pub(super) const fn hash(ty: &Type) -> B256 {
    let hasher = keccak_const::Keccak256::new();
    B256::new(hasher.update(of(ty).as_str().as_bytes()).finalize())
}

pub(super) const fn of(ty: &Type) -> Text {
    let primary = Struct::within(ty).expect("typed data is a struct");
    let (mut text, mut last) = (primary.declaration(), "");
    while let Some(next) = primary.least_after(last, None) {
        assert!(!same_text(next.name, primary.name), "{}", SAME_NAME);
        text.push(next.declaration().as_str());
        last = next.name;
    }
    text
}

const SAME_NAME: &str = "two structs of this typed data have one name: rename one";

impl Struct {
    /// The struct that `ty` is, or is an array of.
    const fn within(ty: &Type) -> Option<Self> {
        match *ty {
            Type::Struct { name, fields } => Some(Self { name, fields }),
            Type::Array(element, _) | Type::Vector(element) => Self::within(element),
            _ => None,
        }
    }

    /// Of `least` and the structs at any depth in this one, the first whose name is after `last`.
    const fn least_after(mut self, last: &str, mut least: Option<Self>) -> Option<Self> {
        while let [field, rest @ ..] = self.fields {
            if let Some(inner) = Self::within(&field.ty) {
                match least {
                    Some(other) if same_text(other.name, inner.name) => {
                        let (one, other) = (inner.declaration(), other.declaration());
                        assert!(same_text(one.as_str(), other.as_str()), "{}", SAME_NAME);
                    }
                    Some(other) if is_before(other.name, inner.name) => {}
                    _ if is_before(last, inner.name) => least = Some(inner),
                    _ => {}
                }
                least = inner.least_after(last, least);
            }
            self.fields = rest;
        }
        least
    }

    const fn declaration(self) -> Text {
        let (mut text, mut index) = (Text::EMPTY, 0);
        text.push(self.name).push("(");
        while index < self.fields.len() {
            write_name(&self.fields[index].ty, text.comma_unless_first(index));
            text.push(" ").push(self.fields[index].name);
            index += 1;
        }
        text.push(")");
        text
    }
}

/// As in a function's signature, but that a struct goes by its name.
const fn write_name(ty: &Type, text: &mut Text) {
    match *ty {
        Type::Struct { name, .. } => {
            text.push(name);
        }
        Type::Array(element, len) => {
            write_name(element, text);
            text.push("[").push_number(len).push("]");
        }
        Type::Vector(element) => {
            write_name(element, text);
            text.push("[]");
        }
        _ => ty.write_name(text),
    }
}

const fn is_before(a: &str, b: &str) -> bool {
    let mut pair = (a.as_bytes(), b.as_bytes());
    loop {
        match pair {
            ([x, a @ ..], [y, b @ ..]) if *x == *y => pair = (a, b),
            ([x, ..], [y, ..]) => return *x < *y,
            (_, b) => return !b.is_empty(),
        }
    }
}
