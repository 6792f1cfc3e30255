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
    options.text_truncate_direction = TextTruncateDirection::Left;
    options.deterministic = true;
    let mut svg = Vec::new();
    from_lines(&mut options, lines.iter().map(String::as_str), &mut svg)?;
    fs::write(file, svg).with_context(|| format!("cannot write {}", file.display()))
}

/// The lines part names with `;`, which array types have too, and `#` starts a comment.
fn label(name: &str) -> String {
    let is_not_xml = |letter| matches!(letter, '\u{FFFE}' | '\u{FFFF}');
    let name = name.trim_start_matches(['#', ' ']);
    name.replace(';', ",").replace(is_not_xml, "\u{FFFD}")
}
