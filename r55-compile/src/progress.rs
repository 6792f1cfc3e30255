//! Saying what the builder is doing.

use std::fmt::Display;

/// Prints a line of progress, laid out like cargo's.
pub(crate) fn status(verb: &str, message: impl Display) {
    eprintln!("{verb:>12} {message}");
}
