//! The code before and after a method: rejecting ether, and returning or reverting.

use alloy_primitives::Bytes;

use super::Embedders;
use crate::abi::{self, Encode};
use crate::env::msg_value;
use crate::error::{ContractError, ErrorAbi, Revert, refuse};
use crate::sys::{Syscall, ecall};
use crate::word;

/// What a method can return: a value, or a `Result` of one.
#[diagnostic::on_unimplemented(
    message = "a contract's method cannot return `{Self}`",
    note = "return a type of the ABI, or a `Result` of one with an error that has \
            `#[derive(Error)]`; to keep a method out of the ABI, take away its `pub`"
)]
pub trait Outcome {
    /// The value on success.
    type Value: Encode;
    /// The errors that it may be.
    const ERRORS: &'static [ErrorAbi];

    /// The value, after reverting if there is none.
    fn value_or_revert(&self) -> &Self::Value;
}

impl<T: Encode> Outcome for T {
    type Value = T;
    const ERRORS: &'static [ErrorAbi] = &[];

    #[inline(always)]
    fn value_or_revert(&self) -> &T {
        self
    }
}

impl<T: Encode, E: ContractError> Outcome for Result<T, E> {
    type Value = T;
    const ERRORS: &'static [ErrorAbi] = E::ABI;

    #[inline(always)]
    fn value_or_revert(&self) -> &T {
        match self {
            Ok(value) => value,
            Err(error) => error.revert(),
        }
    }
}

impl<T: Encode> Outcome for Result<T, Revert> {
    type Value = T;
    const ERRORS: &'static [ErrorAbi] = &[];

    #[inline(always)]
    fn value_or_revert(&self) -> &T {
        match self {
            Ok(value) => value,
            Err(revert) => revert.unreachable(),
        }
    }
}

/// Reverts if ether came with the call.
#[inline(never)]
pub fn reject_value() {
    reject_value_here();
}

#[inline(always)]
pub(super) fn reject_value_here() {
    if !word::is_zero(&msg_value()) {
        refuse();
    }
}

/// As [`reject_value`], for a method within `Blocks`. If none takes ether, the entry has done it.
#[inline(always)]
pub fn reject_value_in<Blocks: Embedders>() {
    if const { Blocks::TAKES_ETHER } {
        reject_value();
    }
}

/// Ends the call with what a method returned.
#[inline(always)]
pub fn finish(outcome: &impl Outcome) -> ! {
    return_value(outcome.value_or_revert());
    after_return()
}

#[inline(never)]
#[expect(
    clippy::redundant_closure,
    reason = "only a closure takes the attribute"
)]
fn return_value<T: Encode>(value: &T) {
    if const { T::TYPE.is_dynamic() } {
        // The call ends here, so freeing would only add code.
        return return_data(abi::encode(value).leak());
    }
    abi::with_encoded(
        None,
        value,
        #[inline(always)]
        |data| return_data(data),
    );
}

/// It never returns, which its type hides. The optimiser takes code that ends in such a call for
/// a path of failure, and would inline no method into the entry.
#[inline(never)]
fn return_data(data: &[u8]) {
    // SAFETY: the syscall reads `data`.
    unsafe { ecall!(Syscall::Return, data.as_ptr(), data.len()) };
}

#[inline(always)]
#[expect(clippy::empty_loop, reason = "nothing gets here")]
fn after_return() -> ! {
    loop {}
}

/// What a `fallback` can answer with. It is returned as it is, not ABI-encoded.
#[diagnostic::on_unimplemented(
    message = "a `#[fallback]` cannot return `{Self}`",
    note = "return nothing or `Bytes`, or a `Result` of either"
)]
pub trait RawAnswer {
    /// The return data.
    fn bytes(&self) -> &[u8];
}

impl RawAnswer for () {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        &[]
    }
}

impl RawAnswer for Bytes {
    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self
    }
}

/// Ends the call with what a `fallback` returned.
#[inline(always)]
pub fn finish_raw(outcome: &impl Outcome<Value: RawAnswer>) -> ! {
    return_data(outcome.value_or_revert().bytes());
    after_return()
}

/// Reverts if a constructor or `receive` failed. Neither has a result.
#[inline(always)]
pub fn settle(outcome: &impl Outcome<Value = ()>) {
    outcome.value_or_revert();
}
