//! The test chain as [`prelude::v2`](crate::prelude::v2) has it, with the checked `U256`.

use eth_riscv_runtime::num::U256;
use eth_riscv_runtime::primitives::Address;
use eth_riscv_runtime::sol_types::SolCall;
use r55::testing::{self, Arguments, Error, Receipt};

use crate::ChainOf;

/// The chain whose balances and storage are the checked `U256`. [`ChainOf`] has its methods.
pub type Chain = ChainOf<U256>;

impl Chain {
    /// An account's balance in wei.
    pub fn balance(&self, address: Address) -> U256 {
        self.inner.balance(address).into()
    }

    /// Sets an account's balance.
    pub fn set_balance(&mut self, address: Address, balance: U256) {
        self.inner.set_balance(address, balance.into());
    }

    /// The word in a storage slot.
    pub fn storage(&self, address: Address, slot: U256) -> U256 {
        self.inner.storage(address, slot.into()).into()
    }

    /// Sets the word in a storage slot.
    pub fn set_storage(&mut self, address: Address, slot: U256, value: U256) {
        self.inner.set_storage(address, slot.into(), value.into());
    }

    /// Starts a transaction to build by hand, for raw calldata or plain ether.
    pub fn tx(&mut self) -> Transaction<'_> {
        Transaction(self.inner.tx())
    }
}

/// A transaction in the making.
///
/// Running it gives a [`Receipt`] even if it reverts or halts. An `Err` means that it did not run.
#[derive(Debug)]
#[must_use = "a transaction runs only when it is sent or deploys"]
pub struct Transaction<'a>(testing::Transaction<'a>);

impl Transaction<'_> {
    /// Sends from this account, and not from the chain's sender.
    pub fn sender(self, sender: Address) -> Self {
        Self(self.0.sender(sender))
    }

    /// Sends this many wei along.
    pub fn value(self, value: U256) -> Self {
        Self(self.0.value(value.into()))
    }

    /// Sets the gas limit. The default is 16,777,216, the most that Osaka allows.
    pub fn gas_limit(self, gas_limit: u64) -> Self {
        Self(self.0.gas_limit(gas_limit))
    }

    /// Throws away whatever the transaction changes, as `eth_call` does.
    pub fn dry_run(self) -> Self {
        Self(self.0.dry_run())
    }

    /// Deploys the contract with this name, from the chain's artifacts.
    ///
    /// # Errors
    /// As [`deploy_code`](Self::deploy_code), and as
    /// [`Chain::creation_code`](testing::Chain::creation_code) if the artifact is unusable.
    pub fn deploy(self, name: &str, arguments: impl Arguments) -> Result<Receipt, Error> {
        self.0.deploy(name, arguments)
    }

    /// Deploys creation code of either kind.
    ///
    /// # Errors
    /// [`Error::Refused`] if the transaction is invalid, as when the sender lacks the value or the
    /// gas limit is too low to start. A revert or a halt is no error.
    pub fn deploy_code(
        self,
        code: impl AsRef<[u8]>,
        arguments: impl Arguments,
    ) -> Result<Receipt, Error> {
        self.0.deploy_code(code, arguments)
    }

    /// Calls a function that `sol!` has declared.
    ///
    /// # Errors
    /// As [`send_raw`](Self::send_raw).
    pub fn send(self, to: Address, call: impl SolCall) -> Result<Receipt, Error> {
        self.0.send(to, call)
    }

    /// Calls with these bytes as calldata.
    ///
    /// # Errors
    /// [`Error::Refused`] if the transaction is invalid, as when the sender lacks the value or the
    /// gas limit is too low to start. A revert or a halt is no error.
    pub fn send_raw(self, to: Address, calldata: impl AsRef<[u8]>) -> Result<Receipt, Error> {
        self.0.send_raw(to, calldata)
    }
}
