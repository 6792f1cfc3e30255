//! Who signed a hash with a secp256k1 key.
//!
//! Anyone can turn a signature into a second one, with a high `s`. The precompile takes both, and
//! these functions refuse the second. Use `?` to revert on a bad signature, or `.ok()` to go on.
//!
//! **A signature of one hash gives some stranger's address for any other.** So work the hash out in
//! the contract, and compare the signer with the account that you expect.

use eth_riscv_runtime::prelude::v2::*;

use EcdsaError::*;

/// Why a signature has no signer.
#[derive(Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants say what their fields are")]
pub enum EcdsaError {
    /// No key could have made it, or its `v` is neither 27 nor 28.
    ECDSAInvalidSignature,
    /// Its `length` is not 65 bytes.
    ECDSAInvalidSignatureLength { length: U256 },
    /// Its `s` is in the upper half of the curve's order.
    ECDSAInvalidSignatureS { s: B256 },
}

/// Half of the curve's order, rounded down.
const MAX_S: U256 = U256::from_limbs([
    0xDFE9_2F46_681B_20A0,
    0x5D57_6E73_57A4_501D,
    0xFFFF_FFFF_FFFF_FFFF,
    0x7FFF_FFFF_FFFF_FFFF,
]);

/// The signer of `hash`, from a signature of 65 bytes: `r`, `s` and `v`.
///
/// Fails with `ECDSAInvalidSignatureLength` for any other length, and as [`recover_parts`] does.
pub fn recover(hash: B256, signature: &[u8]) -> Result<Address, EcdsaError> {
    match signature.as_chunks() {
        (&[r, s], &[v]) => recover_parts(hash, v, B256::new(r), B256::new(s)),
        _ => Err(ECDSAInvalidSignatureLength {
            length: signature.len().into(),
        }),
    }
}

/// The signer of `hash`, from a signature in its three parts.
///
/// Fails with `ECDSAInvalidSignatureS` if `s` is high, and `ECDSAInvalidSignature` if no signer can
/// be recovered.
#[inline]
pub fn recover_parts(hash: B256, v: u8, r: B256, s: B256) -> Result<Address, EcdsaError> {
    if U256::from(s) > MAX_S {
        return Err(ECDSAInvalidSignatureS { s });
    }
    precompile::ecrecover(hash, v, r, s).ok_or(ECDSAInvalidSignature)
}

/// The signer of `hash`, from ERC-2098's short form, which has `v` in the highest bit of `s`.
///
/// Fails with `ECDSAInvalidSignatureS` if `s` is high, and `ECDSAInvalidSignature` if no signer can
/// be recovered.
pub fn recover_compact(hash: B256, r: B256, vs: B256) -> Result<Address, EcdsaError> {
    let mut s = vs;
    s.0[0] &= 0x7F;
    recover_parts(hash, 27 + (vs.0[0] >> 7), r, s)
}

/// The hash that a wallet's `personal_sign` signs for `message`, as ERC-191 has it.
///
/// **It names no contract or chain**, so the message must. EIP-712 does that for you.
pub fn personal_message_hash(message: &[u8]) -> B256 {
    eth_riscv_runtime::primitives::eip191_hash_message(message)
}
