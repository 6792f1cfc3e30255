//! Reverting. A method that returns `Err` undoes all that it did, and its caller gets the error.
//!
//! An error is a type with `#[derive(Error)]`, a [`CallError`](crate::call::CallError) to pass on,
//! a [`Panic`], or a string, which becomes Solidity's `Error(string)`.

use alloc::string::String;
use core::convert::Infallible;

use crate::abi::{self, AbiType, Decode, Encode, Param, Signature, SolString};
use crate::sys::{self, Syscall};

/// What a method can revert with. `#[derive(Error)]` implements it.
#[diagnostic::on_unimplemented(
    message = "a contract cannot revert with `{Self}`",
    note = "add `#[derive(Error)]` to it"
)]
pub trait ContractError {
    /// Its entries in the JSON ABI.
    #[doc(hidden)]
    const ABI: &'static [ErrorAbi] = &[];

    /// Lends the revert data to `body`.
    fn with_data<R>(&self, body: impl FnOnce(&[u8]) -> R) -> R;

    /// Ends the call with this error.
    // Inlined, its marker would keep the optimiser from merging its callers' paths of failure.
    #[inline(never)]
    fn revert(&self) -> ! {
        crate::entry::Mention::mark_errors::<Self>();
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

/// A part of an error type's ABI.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[doc(hidden)]
pub enum ErrorAbi {
    /// One custom error, and its doc comment.
    Custom(Signature, &'static str),
    /// All those of a wrapped type.
    Transparent(&'static [ErrorAbi]),
}

/// One type of closure for all errors, so that one which another wraps is encoded in one place.
#[inline(always)]
fn reverting() -> impl FnOnce(&[u8]) -> Infallible {
    #[inline(always)]
    |data| revert(data)
}

/// Ends the call, undoing all that it did, with exactly this revert data.
#[inline(never)]
pub fn revert(data: &[u8]) -> ! {
    sys::exit(Syscall::Revert, data)
}

/// Lists errors that are never raised in the ABI of each contract that can reach this call.
#[inline(always)]
pub fn declare<E: ContractError>() {
    crate::entry::Mention::mark_errors::<E>();
}

/// Reverts with no data, as Solidity does when a call is malformed.
#[cold]
#[inline(never)]
pub(crate) fn refuse() -> ! {
    revert(&[])
}

/// Lends the data of a custom error.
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

const fn builtin_selector<T: AbiType>(name: &'static str) -> u32 {
    Signature {
        name,
        params: const {
            &[Param {
                name: "",
                ty: T::TYPE,
            }]
        },
    }
    .selector()
}

const ERROR_SELECTOR: u32 = builtin_selector::<String>("Error");
const PANIC_SELECTOR: u32 = builtin_selector::<alloy_primitives::U256>("Panic");

/// The failures that Solidity reports as `Panic(uint256)`, with their codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[repr(u8)]
pub enum Panic {
    /// What Solidity's `assert` raises.
    Assertion = 0x01,
    /// Arithmetic left the range of its type.
    Overflow = 0x11,
    /// A division or remainder by zero.
    DivisionByZero = 0x12,
    /// A number that is no variant of an enum.
    InvalidEnum = 0x21,
    /// Storage holds something that is no string or `bytes` of the type declared.
    BadStoredBytes = 0x22,
    /// A `pop` from an empty array.
    EmptyArray = 0x31,
    /// An index past the end.
    IndexOutOfBounds = 0x32,
    /// More memory than a frame can have.
    OutOfMemory = 0x41,
}

impl Panic {
    /// The value, after raising this if there is none.
    #[inline(always)]
    pub(crate) fn unless_some<T>(self, value: Option<T>) -> T {
        match value {
            Some(value) => value,
            None => self.raise(),
        }
    }

    /// Reverts; or panics, when pure logic is tested on the host.
    #[cold]
    #[inline(never)]
    pub fn raise(self) -> ! {
        if cfg!(not(target_os = "none")) {
            panic!("{self:?}");
        }
        match self.with_data(reverting()) {}
    }
}

impl ContractError for Panic {
    #[inline(always)]
    fn with_data<R>(&self, body: impl FnOnce(&[u8]) -> R) -> R {
        with_error_data(PANIC_SELECTOR, *self as u8, body)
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
