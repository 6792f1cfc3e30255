//! Reverting. A method that returns `Err` undoes all that it did, and its caller gets the error.
//!
//! An error is a type with `#[derive(Error)]`, a [`CallError`](crate::call::CallError) to pass on,
//! a [`Panic`], or a string, which becomes Solidity's `Error(string)`.

mod typed;

use core::{convert::Infallible, mem::MaybeUninit};

pub use typed::{ContractError, DecodeError, Revert, declare};
#[doc(hidden)]
pub use typed::{error_fields, with_error_data};

#[doc(hidden)]
pub use crate::mention::ErrorAbi;
use crate::sys::{self, Syscall};
use crate::uninit;
use crate::word::{self, WORD};

/// The selector of `Panic(uint256)`.
const PANIC_SELECTOR: [u8; 4] = [0x4e, 0x48, 0x7b, 0x71];

/// A closure that reverts. All errors share its type, so the encoder of an error that another wraps
/// is instantiated only once.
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

/// Reverts with no data, as Solidity does when a call is malformed.
#[cold]
#[inline(never)]
pub(crate) fn refuse() -> ! {
    revert(&[])
}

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

    /// Reverts with `Panic(uint256)` and this code.
    ///
    /// # Panics
    /// Off chain, as in a unit test, it is a Rust panic instead.
    #[cold]
    #[inline(never)]
    pub fn raise(self) -> ! {
        if cfg!(not(target_os = "none")) {
            panic!("{self:?}");
        }
        match self.with_revert_data(reverting()) {}
    }

    /// Encodes by hand, because the general encoder can itself raise a `Panic`.
    #[inline(always)]
    fn with_revert_data<R>(self, body: impl FnOnce(&[u8]) -> R) -> R {
        let mut memory = MaybeUninit::<[u8; 4 + WORD]>::uninit();
        let data = uninit::as_array(&mut memory);
        data[..4].copy_from_slice(&PANIC_SELECTOR);
        let [_, _, _, _, code @ ..] = data;
        word::write_small(code, self as u64);
        body(data)
    }
}
