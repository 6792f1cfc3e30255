//! From bytes to text, and from text to JSON, to an address or to the bytes that its hex spells.

use alloy_primitives::Address;
use anyhow::{Context, ensure};
use serde_json::Value;

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// Why some text cannot be read.
#[derive(Debug, thiserror::Error)]
pub(crate) enum TextError {
    #[error("not text in UTF-8 or UTF-16; save it as UTF-8")]
    Encoding,
    #[error("not valid JSON: {0}")]
    Json(serde_json::Error),
    #[error("not hex: line {line} has {found:?}")]
    NotHex { line: usize, found: char },
    #[error("the hex has an odd number of digits ({0}), so some are missing")]
    OddHex(usize),
}

/// The text in UTF-8 or UTF-16, without a byte-order mark or blank space at its end.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, TextError> {
    let is_blank = |letter: char| letter.is_whitespace() || letter == BYTE_ORDER_MARK;
    // Leading line breaks stay, so that errors count lines as an editor does.
    Ok(decode_untrimmed(bytes)?
        .trim_end_matches(is_blank)
        .to_owned())
}

pub(crate) fn decode_untrimmed(bytes: &[u8]) -> Result<String, TextError> {
    // JSON and hex start with ASCII, so a zero byte tells UTF-16 where no mark does.
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes.to_vec()).ok(),
    };
    let text = text
        .filter(|text| !text.contains('\0'))
        .ok_or(TextError::Encoding)?;
    Ok(text.trim_start_matches(BYTE_ORDER_MARK).to_owned())
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (pairs, []) = bytes.as_chunks() else {
        return None;
    };
    char::decode_utf16(pairs.iter().copied().map(unit))
        .map(Result::ok)
        .collect()
}

pub(crate) fn json(text: &str) -> Result<Value, TextError> {
    serde_json::from_str(text).map_err(TextError::Json)
}

/// Takes either case, an optional `0x`, and blank space anywhere.
pub(crate) fn hex(text: &str) -> Result<Vec<u8>, TextError> {
    let mut letters = text
        .lines()
        .zip(1..)
        .flat_map(|(text, line)| text.chars().map(move |letter| (line, letter)))
        .filter(|(_, letter)| !letter.is_whitespace());
    let mut after_prefix = letters.clone();
    if let (Some((_, '0')), Some((_, 'x' | 'X'))) = (after_prefix.next(), after_prefix.next()) {
        letters = after_prefix;
    }
    let digits = letters
        .map(|(line, found)| match found.to_digit(16) {
            Some(digit) => Ok(digit as u8),
            None => Err(TextError::NotHex { line, found }),
        })
        .collect::<Result<Vec<_>, _>>()?;
    match digits.as_chunks() {
        (pairs, []) => Ok(pairs.iter().map(|[high, low]| high << 4 | low).collect()),
        _ => Err(TextError::OddHex(digits.len())),
    }
}

pub(crate) fn address(written: &str) -> anyhow::Result<Address> {
    let bytes = hex(written)?;
    let address = Address::try_from(&*bytes)
        .ok()
        .with_context(|| format!("an address has 40 hex digits, not {}", 2 * bytes.len()))?;
    // EIP-55: mixed case is a checksum.
    let letters = |text: &str| text.replace(|it| !matches!(it, 'a'..='f' | 'A'..='F'), "");
    let written = letters(written);
    let right = letters(&address.to_checksum(None));
    ensure!(
        [right.to_lowercase(), right.to_uppercase(), right].contains(&written),
        "its upper and lower case fail the checksum, so it may be mistyped"
    );
    Ok(address)
}
