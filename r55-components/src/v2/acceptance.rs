//! Interprets the return value of an ERC-721 or ERC-1155 receiver's callback.

use eth_riscv_runtime::prelude::v2::*;

/// Whether the receiver accepted, by answering with the `selector` of its callback.
///
/// If it reverted with a reason, so does this. An answer that does not decode reverts too.
#[inline(always)]
pub(super) fn is_accepted(answer: Result<FixedBytes<4>, CallError>, selector: u32) -> Result<bool> {
    match answer {
        Err(CallError::Reverted(reason)) if reason.is_empty() => Ok(false),
        answer => Ok(answer? == selector.to_be_bytes()),
    }
}
