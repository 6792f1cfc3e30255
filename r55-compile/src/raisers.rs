//! Whose panic a call starts: a library's, or the author's.
//!
//! Line tables say. Where they leave a doubt it counts as the author's, and keeps its message.

use std::collections::HashSet;

use crate::origin::{Frame, Lines, Origin};

/// The files of `core` that only pass a panic on.
const PANICKING_FILES: [&str; 2] = ["/src/panicking.rs", "/src/panic.rs"];

pub(crate) struct Raisers<'a> {
    lines: &'a Lines<'a>,
    /// Each nest of functions into which some of the author's code is inlined, by their files.
    around_authors_code: HashSet<Vec<&'a str>>,
}

impl<'a> Raisers<'a> {
    /// For the program that has instructions at these addresses.
    pub(crate) fn new(lines: &'a Lines<'a>, addresses: impl Iterator<Item = u64>) -> Self {
        let mut around_authors_code = HashSet::new();
        for frames in addresses.map(|address| lines.frames(address)) {
            if let Some(innermost) = frames.iter().position(is_authors) {
                let nests = (innermost + 1..frames.len()).map(|outer| files(&frames[outer..]));
                around_authors_code.extend(nests);
            }
        }
        Self {
            lines,
            around_authors_code,
        }
    }

    /// Whether only libraries' panics go through the call at this address.
    pub(crate) fn is_library(&self, address: u64) -> bool {
        let frames = self.lines.frames(address);
        let Some(start) = frames.iter().position(|frame| !passes_on(frame)) else {
            return false;
        };
        // A call that several panics share is placed in the function that is around them all.
        let (raiser, nest) = (&frames[start], files(&frames[start..]));
        !is_authors(raiser) && (raiser.line.is_some() || !self.around_authors_code.contains(&nest))
    }
}

fn files<'a>(frames: &[Frame<'a>]) -> Vec<&'a str> {
    frames.iter().map(|frame| frame.file).collect()
}

fn passes_on(frame: &Frame<'_>) -> bool {
    frame.origin == Origin::Standard && PANICKING_FILES.iter().any(|it| frame.file.ends_with(it))
}

fn is_authors(frame: &Frame<'_>) -> bool {
    match frame.origin {
        Origin::Contract | Origin::LocalLibrary | Origin::Unknown => true,
        Origin::Library | Origin::Sdk | Origin::Standard => false,
    }
}
