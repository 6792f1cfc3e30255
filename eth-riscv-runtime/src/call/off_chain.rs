//! Calls and deployments as transactions, for a test chain to send.

use alloc::vec::Vec;

use alloy_primitives::{Address, B256, U256};

/// A call, taken apart.
pub struct CallParts<R> {
    /// The callee.
    pub to: Address,
    /// The selector and the arguments.
    pub calldata: Vec<u8>,
    /// The cap on gas, if there is one.
    pub gas: Option<u64>,
    /// The wei to send.
    pub value: U256,
    /// Reads the answer.
    pub decode: fn(&[u8]) -> Option<R>,
}

/// Any [`Call`](super::Call), whatever its arguments.
pub trait AnyCall {
    /// What the function returns.
    type Output;

    /// Takes it apart.
    #[doc(hidden)]
    fn into_parts(self) -> CallParts<Self::Output>;
}

/// A deployment, taken apart.
pub struct DeploymentParts {
    /// The constructor's arguments, encoded.
    pub arguments: Vec<u8>,
    /// The wei to send.
    pub value: U256,
    /// The salt, if `CREATE2` was asked for.
    pub salt: Option<B256>,
}
