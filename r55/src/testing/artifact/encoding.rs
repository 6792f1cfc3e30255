//! Text files, however an editor or a shell saved them.

/// The bytes are not text.
#[derive(Debug, thiserror::Error)]
#[error("not text in UTF-8 or UTF-16; save it as UTF-8")]
pub struct EncodingError;

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// The text in UTF-8 or UTF-16, without a byte-order mark or blank space at its end.
///
/// # Errors
/// If the bytes are neither, or hold a NUL.
pub fn decode(bytes: &[u8]) -> Result<String, EncodingError> {
    let is_blank = |letter: char| letter.is_whitespace() || letter == BYTE_ORDER_MARK;
    // Leading line breaks stay, so that errors count lines as an editor does.
    Ok(decode_untrimmed(bytes)?
        .trim_end_matches(is_blank)
        .to_owned())
}

/// As [`decode`], with the blank space.
///
/// # Errors
/// As [`decode`].
pub fn decode_untrimmed(bytes: &[u8]) -> Result<String, EncodingError> {
    // JSON and hex start with ASCII, so a zero byte tells UTF-16 where no mark does.
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes.to_vec()).ok(),
    };
    let text = text
        .filter(|text| !text.contains('\0'))
        .ok_or(EncodingError)?;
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
