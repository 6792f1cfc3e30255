//! The SDK's modules as [`prelude::v2`](crate::prelude::v2) has them, with the checked
//! [`U256`](crate::num::U256) wherever the first edition has alloy's.

pub mod call;
pub mod env;
pub mod storage;

use crate::error::{ContractError, Revert};

/// The result of a method that may revert with any error: `?` turns each into a [`Revert`].
pub type Result<T = (), E = Revert> = core::result::Result<T, E>;

/// Solidity's `require(condition, error)`. The error may be a custom one, or a string.
///
/// It reverts at once, even in a function whose result names an error type.
///
/// ```
/// # use eth_riscv_runtime::prelude::v2::*;
/// fn halve(amount: U256) -> Result<U256> {
///     require(amount % 2 == 0, "the amount is odd")?;
///     Ok(amount / 2)
/// }
/// ```
#[inline(always)]
pub fn require(condition: bool, error: impl ContractError) -> Result {
    if condition { Ok(()) } else { Err(error.into()) }
}
