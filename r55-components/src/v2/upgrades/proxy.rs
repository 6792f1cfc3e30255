//! A proxy that has no methods of its own.

use eth_riscv_runtime::error::declare;
use eth_riscv_runtime::prelude::v2::{call::RawCall, *};

use super::erc1967;
use crate::v2::only_initializing;
use Erc1967ProxyError::*;

/// Why [`Erc1967Proxy`] refused.
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum Erc1967ProxyError {
    /// No initialiser was called, so a stranger could have called one.
    ERC1967ProxyUninitialized,
}

/// Delegates every call to the implementation in ERC-1967's slot, which may be Rust or Solidity.
///
/// Only the implementation can upgrade it, as one with [`Uups`](super::Uups) does. **A method of the
/// embedder would hide the implementation's, and a field would share its slots.**
#[storage]
pub struct Erc1967Proxy<C> {}

#[component]
impl<C: Contract> Erc1967Proxy<C> {
    /// Answers or reverts as the implementation does.
    #[fallback]
    #[payable]
    pub fn forward(&mut self) -> Result<Bytes> {
        let (implementation, data) = (self.implementation(), env::msg_data());
        Ok(RawCall::new(implementation, &data)
            .delegate_call(self)?
            .into())
    }
}

/// For the embedder. None of these is exposed.
impl<C: Contract> Erc1967Proxy<C> {
    /// Sets the first implementation, and delegates `data`, the call of its initialiser, to it.
    ///
    /// Reverts outside a constructor or an initialiser, with `ERC1967ProxyUninitialized` if `data`
    /// is empty and that is not allowed, and as [`erc1967::upgrade_to_and_call`] does.
    pub fn init(&mut self, implementation: Address, data: &[u8]) -> Result {
        only_initializing(self)?;
        require(
            !data.is_empty() || self.allows_uninitialized(),
            ERC1967ProxyUninitialized,
        )?;
        // solc lists it even where the data cannot be empty.
        declare::<erc1967::ERC1967NonPayable>();
        erc1967::upgrade_to_and_call(self, implementation, data)
    }

    /// Where calls go.
    #[hook]
    pub fn implementation(&self) -> Address {
        erc1967::implementation(self)
    }

    /// Whether `init` takes empty data. **Then anyone may be the first to call an initialiser.**
    #[hook]
    pub fn allows_uninitialized(&self) -> bool {
        false
    }
}
