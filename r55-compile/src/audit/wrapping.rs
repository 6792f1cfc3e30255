//! Finds where a contract's own source uses an operator of alloy's integers that wraps.
//!
//! The line tables name each function that was inlined, and its caller. So this sees types, which
//! the syntax does not show. It misses an operator that the optimiser has left as a call.

use std::collections::BTreeSet;

use object::{Object, ObjectSection, SectionKind};
use serde::{Deserialize, Serialize};

use crate::flow;
use crate::object_file::Elf;
use crate::origin::{Frame, Lines, Origin, Origins};

/// The name of each method that wraps, and how source spells it.
const OPERATORS: [(&str, &str); 11] = [
    ("add", "+"),
    ("add_assign", "+="),
    ("sub", "-"),
    ("sub_assign", "-="),
    ("mul", "*"),
    ("mul_assign", "*="),
    ("neg", "-"),
    ("pow", "pow"),
    ("abs", "abs"),
    ("sum", "sum"),
    ("product", "product"),
];

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Wrapping {
    /// As the line tables have it: `<name>-<version>/src/lib.rs`.
    pub(super) file: String,
    pub(super) line: u32,
    pub(super) operator: String,
}

pub(crate) fn find(elf: &Elf<'_>, origins: &Origins) -> Vec<Wrapping> {
    let Some(lines) = Lines::new(elf, origins) else {
        return Vec::new();
    };
    let mut found = BTreeSet::new();
    for code in elf.sections().filter(|it| it.kind() == SectionKind::Text) {
        for (address, ..) in flow::instructions(code.data().unwrap_or_default(), code.address()) {
            let frames = lines.frames(address);
            // The standard library may stand between the two, as it does for `sum`.
            let mut frames = frames
                .iter()
                .filter(|it| it.origin != Origin::Standard)
                .peekable();
            while let (Some(callee), Some(caller)) = (frames.next(), frames.peek()) {
                found.extend(wrapping_call(callee, caller));
            }
        }
    }
    found.into_iter().collect()
}

fn wrapping_call(callee: &Frame<'_>, caller: &Frame<'_>) -> Option<Wrapping> {
    let is_alloys = callee.file.starts_with("ruint-")
        || callee.file.starts_with("alloy-primitives-") && callee.file.contains("/signed/");
    if !is_alloys || !matches!(caller.origin, Origin::Contract | Origin::LocalLibrary) {
        return None;
    }
    let name = function_name(callee.symbol)?;
    let (_, operator) = OPERATORS.iter().find(|(method, _)| *method == name)?;
    Some(Wrapping {
        file: caller.file.to_owned(),
        line: caller.line?,
        operator: (*operator).to_owned(),
    })
}

/// The last name in a symbol's path, outside any angle brackets.
fn function_name(symbol: &str) -> Option<String> {
    let (mut depth, mut outside) = (0, String::new());
    for letter in format!("{:#}", rustc_demangle::demangle(symbol)).chars() {
        match letter {
            '<' => depth += 1,
            '>' => depth -= 1,
            _ if depth == 0 => outside.push(letter),
            _ => {}
        }
    }
    outside
        .rsplit("::")
        .find(|name| !name.is_empty())
        .map(str::to_owned)
}
