//! Printing text that may have come from a file or a node.

use std::fmt::Display;
use std::io::{ErrorKind, Write, stderr, stdout};

use anyhow::Context;

/// Prints a result. A reader that has left, as `head` does, is no failure.
pub(crate) fn print(text: impl Display) -> anyhow::Result<()> {
    match writeln!(stdout(), "{}", harmless(&text.to_string())) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

pub(crate) fn report(error: &anyhow::Error) {
    let message = format!("{error:#}");
    let message = match error.downcast_ref() {
        // Rustc has escaped the source that it quotes, and the colours are wanted.
        Some(r55_compile::Error::Compile { .. }) => message,
        _ => harmless(&message),
    };
    // There is nowhere left to complain to.
    let _ = writeln!(stderr(), "error: {message}");
}

/// Foreign text as part of one line, so that it cannot pose as a line of ours.
pub(crate) fn one_line(text: &str) -> String {
    text.replace('\n', "\\n")
}

/// Spells out whatever a terminal would obey instead of showing, but for line breaks.
fn harmless(text: &str) -> String {
    let mut shown = String::new();
    for letter in text.chars() {
        let sets_direction = matches!(letter, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        if sets_direction || letter.is_control() && letter != '\n' {
            shown.extend(letter.escape_default());
        } else {
            shown.push(letter);
        }
    }
    shown
}
