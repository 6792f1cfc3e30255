//! From bytes to text, and from text to JSON, to an address or to the bytes that its hex spells.

use alloy_primitives::Address;
use anyhow::{Context, ensure};
use r55::testing::artifact::encoding::EncodingError;
pub(crate) use r55::testing::artifact::encoding::{decode, decode_untrimmed};
use serde_json::Value;

/// Why some text cannot be read.
#[derive(Debug, thiserror::Error)]
pub(crate) enum TextError {
    #[error(transparent)]
    Encoding(#[from] EncodingError),
    #[error("not valid JSON: {0}")]
    Json(serde_json::Error),
    #[error("not hex: line {line} has {found:?}")]
    NotHex { line: usize, found: char },
    #[error("the hex has an odd number of digits ({0}), so some are missing")]
    OddHex(usize),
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
