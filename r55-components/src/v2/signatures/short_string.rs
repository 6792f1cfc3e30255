//! A string in one word, so that it can be an immutable: its bytes, and its length in the last.

use eth_riscv_runtime::prelude::v2::*;

/// Why a string does not fit in an immutable.
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum ShortStringError {
    /// It has more than 31 bytes.
    StringTooLong {
        /// The string.
        str: SolString,
    },
    /// Nothing reverts with this. It is here because OpenZeppelin's ABI has it.
    InvalidShortString,
}

const MAX_LEN: usize = 31;

pub(super) fn pack(text: &str) -> Result<B256, ShortStringError> {
    if text.len() > MAX_LEN {
        return Err(ShortStringError::StringTooLong { str: text.into() });
    }
    let mut word = [0; 32];
    word[..text.len()].copy_from_slice(text.as_bytes());
    word[MAX_LEN] = text.len() as u8;
    Ok(word.into())
}

pub(super) fn unpack(word: &B256) -> &[u8] {
    &word.0[..usize::from(word.0[MAX_LEN]).min(MAX_LEN)]
}
