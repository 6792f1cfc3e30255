//! A delegate call that cannot fail unnoticed.

use eth_riscv_runtime::prelude::v2::{call::*, *};
use eth_riscv_runtime::storage::Storage;

/// A call was made to an address with no code.
#[derive(Debug, Error)]
pub struct AddressEmptyCode {
    /// That address.
    pub target: Address,
}

/// A call failed, and gave no reason.
#[derive(Debug, Error)]
pub struct FailedCall;

/// Runs the code at `target` on this contract's storage, and passes a failure up.
///
/// **That code can do anything that this contract can.**
///
/// Reverts with `AddressEmptyCode` if `target` has no code. If the call fails, it reverts with the
/// callee's error, or else with `FailedCall`.
pub fn delegate_call(
    needs_mut_self: &mut impl Storage,
    target: Address,
    data: &[u8],
) -> Result<ReturnData> {
    match RawCall::new(target, data).delegate_call(needs_mut_self) {
        Ok(answer) => {
            let has_code = !answer.is_empty() || env::code_size(target) > 0;
            require(has_code, AddressEmptyCode { target })?;
            Ok(answer)
        }
        Err(CallError::Reverted(reason)) if reason.is_empty() => Err(FailedCall.into()),
        Err(failure) => Err(failure.into()),
    }
}
