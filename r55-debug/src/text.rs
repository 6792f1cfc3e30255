//! Text that may have come from a contract, a file or a node.

/// Whether a terminal would obey this character instead of showing it.
pub fn is_command(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Spells out whatever a terminal would obey, but for line breaks.
pub fn harmless(text: &str) -> String {
    let mut shown = String::new();
    for letter in text.chars() {
        if is_command(letter) && letter != '\n' {
            shown.extend(letter.escape_default());
        } else {
            shown.push(letter);
        }
    }
    shown
}

/// Foreign text as part of one line, so that it cannot pose as a line of ours.
pub fn one_line(text: &str) -> String {
    harmless(text).replace('\n', "\\n")
}

/// The lines, or as many of the first and the last as make `most`, with a note between them.
pub(crate) fn abridged(mut lines: Vec<String>, most: usize, unit: &str) -> Vec<String> {
    if lines.len() > most {
        let note = format!("… {} more {unit}", lines.len() - most);
        lines.splice(most / 2..lines.len() - most / 2, [note]);
    }
    lines
}
