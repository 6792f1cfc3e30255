//! Error types, and their ABI encoding as revert data.

use alloc::string::String;
use core::convert::Infallible;

use super::{Panic, reverting};
use crate::abi::{self, AbiType, Decode, Encode, Param, Signature, SolString};
use crate::mention::{ErrorAbi, Mention, mark};

/// What a method can revert with. `#[derive(Error)]` implements it.
#[diagnostic::on_unimplemented(
    message = "a contract cannot revert with `{Self}`",
    note = "add `#[derive(Error)]` to it"
)]
pub trait ContractError {
    /// Its entries in the JSON ABI.
    #[doc(hidden)]
    const ABI: &'static [ErrorAbi] = &[];

    /// Calls `body` with the revert data.
    fn with_data<R>(&self, body: impl FnOnce(&[u8]) -> R) -> R;

    /// Ends the call with this error.
    // If this were inlined, its marker would stop the optimiser from merging its callers' failure
    // paths.
    #[inline(never)]
    fn revert(&self) -> ! {
        mark_errors::<Self>();
        match self.with_data(reverting()) {}
    }
}

/// An error that can be read back from revert data. `#[derive(Error)]` implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from revert data",
    note = "add `#[derive(Error)]` to it"
)]
pub trait DecodeError: Sized {
    /// The error that `data` encodes, if it is one of these.
    fn from_data(data: &[u8]) -> Option<Self>;
}

/// The error of a method that may revert with anything. It needs no enum of the errors.
///
/// Turning an error into it, as `?` does, reverts at once, as Solidity's `revert` does. So no value
/// of it exists, and it cannot be caught. The ABI lists each error type that the code can revert with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Revert(Infallible);

impl Revert {
    /// For conversions, which never run.
    #[doc(hidden)]
    #[inline(always)]
    pub fn unreachable(self) -> ! {
        match self.0 {}
    }
}

impl<E: ContractError> From<E> for Revert {
    #[inline(always)]
    fn from(error: E) -> Self {
        error.revert()
    }
}

/// Lists errors that are never raised in the ABI of each contract that can reach this call.
#[inline(always)]
pub fn declare<E: ContractError>() {
    mark_errors::<E>();
}

#[inline(always)]
fn mark_errors<E: ContractError + ?Sized>() {
    if const { !E::ABI.is_empty() } {
        mark!(mention::<E>);
    }
}

fn mention<E: ContractError + ?Sized>() -> Mention {
    Mention::Errors(E::ABI)
}

/// Calls `body` with the revert data of a custom error.
#[doc(hidden)]
#[inline(always)]
pub fn with_error_data<R>(selector: u32, fields: impl Encode, body: impl FnOnce(&[u8]) -> R) -> R {
    abi::with_encoded(Some(selector), &fields, body)
}

/// The fields of a custom error, if `data` is one with this selector.
#[doc(hidden)]
pub fn error_fields<T: Decode>(selector: u32, data: &[u8]) -> Option<T> {
    abi::decode(data.strip_prefix(&selector.to_be_bytes())?)
}

const ERROR_SELECTOR: u32 = Signature {
    name: "Error",
    params: &[Param {
        name: "",
        ty: String::TYPE,
    }],
}
.selector();

impl ContractError for Panic {
    #[inline(always)]
    fn with_data<R>(&self, body: impl FnOnce(&[u8]) -> R) -> R {
        self.with_revert_data(body)
    }
}

macro_rules! messages {
    ($($ty:ty),*) => {$(
        impl ContractError for $ty {
            fn with_data<R>(&self, body: impl FnOnce(&[u8]) -> R) -> R {
                with_error_data(ERROR_SELECTOR, self, body)
            }
        }
    )*};
}

messages!(&str, String, SolString);

impl DecodeError for String {
    fn from_data(data: &[u8]) -> Option<Self> {
        error_fields(ERROR_SELECTOR, data)
    }
}
