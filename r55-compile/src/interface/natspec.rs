//! Doc comments as NatSpec. Whatever they say, solc must read it as text.

use std::collections::BTreeMap;

use alloy_json_abi::JsonAbi;

/// Doc comments, under `contract`, `receive`, `fallback`, and such as `event Paid(uint256)`.
pub(crate) type Docs = BTreeMap<String, String>;

const INDENT: &str = "    ";

/// Adds the comments to `source`, which is `abi` as alloy prints it: each item on a line, in order.
pub(super) fn document(source: &str, abi: &JsonAbi, docs: &Docs) -> String {
    let (mut errors, mut events, mut functions) = (abi.errors(), abi.events(), abi.functions());
    let mut documented = String::new();
    for line in source.lines() {
        let (indent, declaration) = line
            .strip_prefix(INDENT)
            .map_or(("", line), |it| (INDENT, it));
        let key = match declaration.split([' ', '(']).next() {
            Some("interface") => Some("contract".to_owned()),
            Some(kind @ ("receive" | "fallback")) => Some(kind.to_owned()),
            Some("error") => errors.next().map(|it| format!("error {}", it.signature())),
            Some("event") => events.next().map(|it| format!("event {}", it.signature())),
            Some("function") => functions
                .next()
                .map(|it| format!("function {}", it.signature())),
            _ => None,
        };
        if let Some(text) = key.and_then(|key| docs.get(&key)) {
            documented += &comment(text, indent);
        }
        documented.extend([line, "\n"]);
    }
    documented
}

/// Without a tag, it is a `@notice`. In this form of comment, `*/` means nothing.
fn comment(text: &str, indent: &str) -> String {
    let line = |line: &str| {
        let line = escaped(line.strip_prefix(' ').unwrap_or(line));
        format!("{indent}/// {line}").trim_end().to_owned() + "\n"
    };
    text.trim().lines().map(line).collect()
}

fn escaped(line: &str) -> String {
    let mut text = String::new();
    for letter in line.chars() {
        if is_special(letter) {
            text += &entity(letter);
        } else {
            text.push(letter);
        }
    }
    // Solc looks for this in every comment outside the interface, and refuses a second one.
    text.replace("SPDX-", &format!("SPDX{}", entity('-')))
}

/// Whether it starts a tag, ends a line for solc or an editor, or turns the direction of text.
fn is_special(letter: char) -> bool {
    letter.is_control() && letter != '\t'
        || matches!(
            letter,
            '@' | '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
        )
}

/// What Markdown shows as the character.
fn entity(letter: char) -> String {
    format!("&#{};", u32::from(letter))
}
