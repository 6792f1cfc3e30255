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
    #[inline(always)]
    fn revert(&self) -> ! {
        crate::entry::Mention::mark_errors::<Self>();
        match self.with_data(revert_with_data) {}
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

/// A part of an error type's ABI.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[doc(hidden)]
pub enum ErrorAbi {
    /// One custom error.
    Custom(Signature),
    /// All those of a wrapped type.
    Transparent(&'static [ErrorAbi]),
}

#[inline(always)]
fn revert_with_data(data: &[u8]) -> Infallible {
    revert(data)
}

/// Ends the call, undoing all that it did, with exactly this revert data.
#[inline(always)]
pub fn revert(data: &[u8]) -> ! {
    sys::exit(Syscall::Revert, data)
}

/// Reverts with no data, as Solidity does when a call is malformed.
#[cold]
#[inline(never)]
pub(crate) fn refuse() -> ! {
    revert(&[])
}

/// Lends the data of a custom error.
#[doc(hidden)]
#[inline]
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
        if cfg!(target_os = "none") {
            self.revert()
        } else {
            panic!("{self:?}")
        }
    }
}

impl ContractError for Panic {
    #[inline(always)]
    fn with_data<R>(&self, body: impl FnOnce(&[u8]) -> R) -> R {
        // Nearly every contract links this, so it skips the general encoder.
        #[repr(align(8))]
        struct Aligned([u8; 36]);
        let mut data = Aligned([0; 36]);
        data.0[..4].copy_from_slice(&PANIC_SELECTOR.to_be_bytes());
        data.0[35] = *self as u8;
        body(&data.0)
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
