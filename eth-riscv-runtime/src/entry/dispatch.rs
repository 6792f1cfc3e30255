//! The steps around a method: check the value, decode the arguments, and end the call.

use crate::abi::{self, Decode, Encode};
use crate::env::{Data, msg_value};
use crate::error::{ContractError, ErrorAbi, revert};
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
        revert(&[]);
    }
}

#[inline(always)]
fn decode_or_revert<A: Decode>(data: Data, start: usize) -> A {
    let available = if const { A::TYPE.head_size() == 0 } {
        0
    } else {
        data.size()
    };
    match abi::decode_from(available.saturating_sub(start), |out| data.copy(start, out)) {
        Some(arguments) => arguments,
        None => revert(&[]),
    }
}

/// A method's arguments. Methods with the same types share this code.
#[inline]
pub fn arguments<A: Decode>() -> A {
    decode_or_revert(Data::Call, 4)
}

/// A constructor's arguments, which are at `start` in the creation data.
#[inline(always)]
pub fn constructor_arguments<A: Decode>(start: usize) -> A {
    decode_or_revert(Data::Code, start)
}

/// Ends the call with what a method returned.
#[inline]
pub fn finish(outcome: &impl Outcome) -> ! {
    return_value(outcome.value_or_revert())
}

fn return_value(value: &impl Encode) -> ! {
    abi::with_encoded(None, value, |data| sys::exit(Syscall::Return, data))
}

/// Reverts if a constructor, `receive` or `fallback` failed. None of them has a result.
#[inline(always)]
pub fn settle(outcome: &impl Outcome<Value = ()>) {
    outcome.value_or_revert();
}
