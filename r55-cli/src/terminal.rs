//! Printing text that may have come from a file or a node.

use std::fmt::Display;
use std::io::{ErrorKind, Write, stderr, stdout};

use anyhow::Context;
use r55_debug::text::{harmless, is_command};

/// Prints a result. A reader that has left, as `head` does, is no failure.
pub(crate) fn print(text: impl Display) -> anyhow::Result<()> {
    print_verbatim(&harmless(&text.to_string()))
}

/// Prints text of our own, whose tabs matter.
pub(crate) fn print_verbatim(text: &str) -> anyhow::Result<()> {
    match writeln!(stdout(), "{text}") {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// JSON leaves some characters as they are that a terminal would obey.
pub(crate) fn print_json(json: &serde_json::Value) -> anyhow::Result<()> {
    let escape = |letter: char| match letter {
        _ if is_command(letter) && letter != '\n' => format!("\\u{:04x}", u32::from(letter)),
        _ => letter.to_string(),
    };
    print(String::from_iter(format!("{json:#}").chars().map(escape)))
}

/// Says something that is no result.
pub(crate) fn note(text: impl Display) {
    let _ = writeln!(stderr(), "{}", harmless(&text.to_string()));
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
