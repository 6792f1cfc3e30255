//! The steps around a method: check the value first, and end the call after.

use alloy_primitives::Bytes;

use crate::abi::{self, Encode};
use crate::env::msg_value;
use crate::error::{ContractError, ErrorAbi, refuse};
use crate::sys::{self, Syscall};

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

/// Reverts if ether came with the call.
#[inline(never)]
pub fn reject_value() {
    let [a, b, c, d] = msg_value().into_limbs();
    if a | b | c | d != 0 {
        refuse();
    }
}

/// Ends the call with what a method returned.
#[inline(always)]
pub fn finish(outcome: &impl Outcome) -> ! {
    return_value(outcome.value_or_revert())
}

#[inline(never)]
fn return_value(value: &impl Encode) -> ! {
    abi::with_encoded(None, value, |data| sys::exit(Syscall::Return, data))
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
    sys::exit(Syscall::Return, outcome.value_or_revert().bytes())
}

/// Reverts if a constructor or `receive` failed. Neither has a result.
#[inline(always)]
pub fn settle(outcome: &impl Outcome<Value = ()>) {
    outcome.value_or_revert();
}
