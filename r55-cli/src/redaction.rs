//! Keeping a private key out of a message that quotes the command line.

/// More than an address has, and fewer than a key has even without its leading zeros.
const LEAST_KEY_DIGITS: usize = 48;

/// Hides every number that is long enough to be a key, in hex or in decimal.
pub(crate) fn redact_keys(message: &str) -> String {
    let is_digit = |letter: char| letter.is_ascii_hexdigit() || letter == '_';
    let mut redacted = String::new();
    for piece in message.split_inclusive(|letter| !is_digit(letter)) {
        let rest = piece.trim_start_matches(is_digit);
        if piece.len() - rest.len() >= LEAST_KEY_DIGITS {
            redacted.extend(["<redacted>", rest]);
        } else {
            redacted.push_str(piece);
        }
    }
    redacted
}
