//! The prefix that tells R55 code from EVM code.

/// The first bytes of all R55 code. EIP-3541 keeps EVM code from starting with `0xEF`.
pub const MAGIC: [u8; 4] = [0xEF, 0x52, 0x35, 0x35];

/// Whether `code` claims to be R55 code. It may still be invalid.
#[inline]
pub fn has_magic(code: &[u8]) -> bool {
    code.starts_with(&MAGIC)
}
