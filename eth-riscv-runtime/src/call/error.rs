//! How a call fails.

use core::convert::Infallible;

use super::ReturnData;
use crate::buffer::copied;
use crate::error::{ContractError, DecodeError, ErrorAbi, Revert};

/// Why a call or deployment failed. [`decode`](Self::decode) picks out the callee's errors, `E`.
///
/// Returned from a method, it passes the callee's revert data up unchanged. The other failures
/// revert with no data, as they do in Solidity.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CallError<E = Infallible> {
    /// The callee reverted with one of the errors that were asked for.
    Typed(E),
    /// The callee reverted with other data. It is empty if the callee halted or could not be paid.
    Reverted(ReturnData),
    /// There is no contract at the address.
    NoCode,
    /// The callee succeeded, and its writes stand, but its answer is not of the type declared.
    MalformedAnswer,
}

impl CallError {
    /// Makes this [`Typed`](Self::Typed) if the callee reverted with an `E`. With `String`, that is
    /// `Error(string)`.
    pub fn decode<E: DecodeError>(self) -> CallError<E> {
        self.decode_with(E::from_data)
    }

    /// As [`decode`](Self::decode), with any decoder, such as that of an error from `sol!`.
    pub fn decode_with<E>(self, decoder: impl FnOnce(&[u8]) -> Option<E>) -> CallError<E> {
        match self {
            Self::Reverted(data) => match decoder(&data) {
                Some(error) => CallError::Typed(error),
                None => CallError::Reverted(data),
            },
            Self::NoCode => CallError::NoCode,
            Self::MalformedAnswer => CallError::MalformedAnswer,
        }
    }

    /// The callee's error, if it reverted with an `E`.
    pub fn reason<E: DecodeError>(&self) -> Option<E> {
        match self {
            Self::Reverted(data) => E::from_data(data),
            _ => None,
        }
    }

    /// Makes a call or creation, whose syscall gives a success flag.
    #[inline(always)]
    pub(super) fn attempt(syscall: impl FnOnce() -> usize) -> Result<(), Self> {
        ReturnData::preserve();
        if syscall() == 0 {
            Err(Self::Reverted(ReturnData::latest()))
        } else {
            Ok(())
        }
    }
}

impl<E: ContractError> ContractError for CallError<E> {
    const ABI: &'static [ErrorAbi] = E::ABI;

    fn with_data<R>(&self, body: impl FnOnce(&[u8]) -> R) -> R {
        let data: &[u8] = match self {
            Self::Typed(error) => return error.with_data(body),
            Self::Reverted(data) => data,
            Self::NoCode | Self::MalformedAnswer => &[],
        };
        body(data)
    }
}

impl<E> From<Revert> for CallError<E> {
    #[inline(always)]
    fn from(revert: Revert) -> Self {
        revert.unreachable()
    }
}

impl ContractError for Infallible {
    fn with_data<R>(&self, _body: impl FnOnce(&[u8]) -> R) -> R {
        match *self {}
    }
}

impl DecodeError for CallError {
    fn from_data(data: &[u8]) -> Option<Self> {
        Some(Self::Reverted(copied(data).into()))
    }
}
