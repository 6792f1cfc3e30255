//! ERC-1271 signatures. A contract has no key, so it is asked whether a signature is valid.
//!
//! **A contract may change its answer**, so check a signature when it is used, and not earlier.

use eth_riscv_runtime::{prelude::v2::*, storage::Storage};

use super::ecdsa;

/// What `isValidSignature` gives for a good signature: its own selector.
pub const VALID: FixedBytes<4> = FixedBytes([0x16, 0x26, 0xBA, 0x7E]);

/// What it usually gives for a bad one.
pub const INVALID: FixedBytes<4> = FixedBytes([0xFF; 4]);

/// A contract that can sign.
#[interface]
pub trait Erc1271 {
    /// [`VALID`] if the contract takes `signature` as its own for `hash`.
    fn is_valid_signature(&self, hash: B256, signature: Bytes) -> FixedBytes<4>;
}

/// Whether `signer` signed `hash`: by ERC-1271 if it has code, and otherwise with its key.
///
/// An account that has delegated by EIP-7702 has code.
#[must_use = "a bad signature gives `false`, and does not revert"]
pub fn is_valid_signature_now(
    context: &impl Storage,
    signer: Address,
    hash: B256,
    signature: &Bytes,
) -> bool {
    if env::code_size(signer) == 0 {
        ecdsa::recover(hash, signature).is_ok_and(|recovered| recovered == signer)
    } else {
        is_valid_contract_signature_now(context, signer, hash, signature)
    }
}

/// Whether the contract `signer` answers [`VALID`]. If it reverts or answers badly, it has not signed.
#[must_use = "a bad signature gives `false`, and does not revert"]
pub fn is_valid_contract_signature_now(
    context: &impl Storage,
    signer: Address,
    hash: B256,
    signature: &Bytes,
) -> bool {
    let call = Erc1271::at(signer).is_valid_signature(hash, signature.clone());
    call.with_ctx(context).is_ok_and(|answer| answer == VALID)
}
