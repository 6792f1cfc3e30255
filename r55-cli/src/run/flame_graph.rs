//! A profile as an SVG file.

use std::fs;
use std::path::Path;

use anyhow::{Context, ensure};
use inferno::flamegraph::{Options, TextTruncateDirection, from_lines};
use r55_debug::Profile;

pub(super) fn draw(profile: &Profile, file: &Path) -> anyhow::Result<()> {
    ensure!(
        profile.total() > 0,
        "there is nothing to profile: no code ran"
    );
    let line = |(stack, gas): &(Vec<&str>, u64)| {
        let names = Vec::from_iter(stack.iter().map(|name| label(name)));
        format!("{} {gas}", names.join(";"))
    };
    let lines = Vec::from_iter(profile.stacks().iter().map(line));

    let mut options = Options::default();
    options.title = "Gas of execution".into();
    options.count_name = "gas".into();
    options.name_type = "Function:".into();
    options.text_truncate_direction = TextTruncateDirection::Right;
    options.deterministic = true;
    let mut svg = Vec::new();
    from_lines(&mut options, lines.iter().map(String::as_str), &mut svg)?;
    fs::write(file, svg).with_context(|| format!("cannot write {}", file.display()))
}

/// The lines part names with `;`, which array types have too, and `#` starts a comment.
fn label(name: &str) -> String {
    let is_not_xml = |letter| matches!(letter, '\u{FFFE}' | '\u{FFFF}');
    let name = without_modules(name.trim_start_matches(['#', ' ']));
    name.replace(';', ",").replace(is_not_xml, "\u{FFFD}")
}

/// A box has little room, so each path starts at its type, or else at its last module.
fn without_modules(name: &str) -> String {
    let is_in_path = |letter: char| letter.is_alphanumeric() || matches!(letter, '_' | ':');
    let shorten = |path: &str| {
        let parts = Vec::from_iter(path.split("::"));
        let first = parts
            .iter()
            .position(|it| it.starts_with(char::is_uppercase));
        parts[first.unwrap_or(parts.len().saturating_sub(2))..].join("::")
    };
    let paths = name.split_inclusive(|letter| !is_in_path(letter));
    paths.map(shorten).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn labels_are_short_and_hold_no_separator() {
        let name = "<[u8; 32] as sdk::abi::Encode<a::b::C>>::write";
        assert_eq!(super::label(name), "<[u8, 32] as Encode<C>>::write");
        assert_eq!(super::label("amm::curve::root"), "curve::root");
    }
}
