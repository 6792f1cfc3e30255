//! How a call fails.

use alloc::vec::Vec;

use crate::buffer::copied;
use crate::env::return_data;
use crate::error::{ContractError, DecodeError};

/// Why a call or deployment failed.
///
/// Returned from a method, it passes the callee's revert data up unchanged. The other failures
/// revert with no data, as they do in Solidity.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CallError {
    /// The callee reverted with this data. It is empty if the callee halted or could not be paid.
    Reverted(Vec<u8>),
    /// There is no contract at the address.
    NoCode,
    /// The callee succeeded, and its writes stand, but its answer is not of the type declared.
    MalformedAnswer,
}

impl CallError {
    /// The callee's error, if it reverted with an `E`. With `String`, that is `Error(string)`.
    pub fn reason<E: DecodeError>(&self) -> Option<E> {
        match self {
            Self::Reverted(data) => E::from_data(data),
            _ => None,
        }
    }

    /// Reads the success flag of the call or creation that has just ended.
    #[inline(always)]
    pub(super) fn check(success: usize) -> Result<(), Self> {
        if success == 0 {
            Err(Self::Reverted(return_data()))
        } else {
            Ok(())
        }
    }
}

impl ContractError for CallError {
    fn with_data<R>(&self, body: impl FnOnce(&[u8]) -> R) -> R {
        body(match self {
            Self::Reverted(data) => data,
            _ => &[],
        })
    }
}

impl DecodeError for CallError {
    fn from_data(data: &[u8]) -> Option<Self> {
        Some(Self::Reverted(copied(data)))
    }
}
