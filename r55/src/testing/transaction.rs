//! Builds and runs one transaction on the test chain.

use alloy_sol_types::{SolCall, SolType, SolValue, abi::TokenSeq};
use revm::{
    ExecuteCommitEvm, ExecuteEvm,
    context::TxEnv,
    primitives::{Address, Bytes, TxKind, U256, eip7825::TX_GAS_LIMIT_CAP},
};

use super::{Chain, Error, Receipt};

/// A constructor's arguments: a tuple of ABI values, such as `()` or `(owner,)`.
pub trait Arguments {
    /// The bytes that follow the creation code.
    fn encode(&self) -> Vec<u8>;
}

impl<T: SolValue> Arguments for T
where
    for<'a> <T::SolType as SolType>::Token<'a>: TokenSeq<'a>,
{
    fn encode(&self) -> Vec<u8> {
        self.abi_encode_params()
    }
}

/// A transaction in the making, from [`Chain::tx`].
///
/// Running it gives a [`Receipt`] even if it reverts or halts. An `Err` means that it did not run.
#[derive(Debug)]
#[must_use = "a transaction runs only when it is sent or deploys"]
pub struct Transaction<'a> {
    chain: &'a mut Chain,
    tx: TxEnv,
    commit: bool,
}

impl<'a> Transaction<'a> {
    pub(super) fn new(chain: &'a mut Chain) -> Self {
        let tx = TxEnv {
            caller: chain.sender(),
            gas_limit: TX_GAS_LIMIT_CAP,
            chain_id: Some(chain.evm.context().cfg.chain_id),
            ..TxEnv::default()
        };
        Self {
            chain,
            tx,
            commit: true,
        }
    }

    /// Sends from this account, not from [`Chain::sender`]. It needs no key, and no ether for gas.
    pub fn sender(mut self, sender: Address) -> Self {
        self.tx.caller = sender;
        self
    }

    /// Sends this many wei along.
    pub fn value(mut self, value: U256) -> Self {
        self.tx.value = value;
        self
    }

    /// Sets the gas limit. The default is 16,777,216, the most that Osaka allows.
    pub fn gas_limit(mut self, gas_limit: u64) -> Self {
        self.tx.gas_limit = gas_limit;
        self
    }

    /// Throws away whatever the transaction changes, as `eth_call` does.
    pub fn dry_run(mut self) -> Self {
        self.commit = false;
        self
    }

    /// Deploys the contract with this name, from the chain's artifacts.
    ///
    /// The parts of a large one go on the chain first, and take neither gas nor a nonce.
    ///
    /// # Errors
    /// As [`deploy_code`](Self::deploy_code), and as [`Chain::creation_code`] if the artifact is
    /// unusable.
    pub fn deploy(self, name: &str, arguments: impl Arguments) -> Result<Receipt, Error> {
        let Self { chain, tx, commit } = self;
        let (code, parts) = chain.artifact(name)?;
        let before = (!commit && !parts.is_empty()).then(|| chain.snapshot());
        chain.add_parts(&parts);
        let receipt = Transaction { chain, tx, commit }.deploy_code(code, arguments);
        if let Some(before) = before {
            chain.restore(&before);
        }
        receipt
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
        self.run(
            TxKind::Create,
            [code.as_ref(), &arguments.encode()].concat().into(),
        )
    }

    /// Calls a function.
    ///
    /// # Errors
    /// As [`send_raw`](Self::send_raw).
    pub fn send(self, to: Address, call: impl SolCall) -> Result<Receipt, Error> {
        self.run(TxKind::Call(to), call.abi_encode().into())
    }

    /// Calls with these bytes as calldata.
    ///
    /// # Errors
    /// [`Error::Refused`] if the transaction is invalid, as when the sender lacks the value or the
    /// gas limit is too low to start. A revert or a halt is no error.
    pub fn send_raw(self, to: Address, calldata: impl AsRef<[u8]>) -> Result<Receipt, Error> {
        self.run(TxKind::Call(to), Bytes::copy_from_slice(calldata.as_ref()))
    }

    fn run(self, kind: TxKind, data: Bytes) -> Result<Receipt, Error> {
        let nonce = self.chain.nonce(self.tx.caller);
        let tx = TxEnv {
            kind,
            data,
            nonce,
            ..self.tx
        };
        let Chain { evm, watcher, .. } = self.chain;
        let outcome = evm.transact(tx)?;
        if let Some(watcher) = watcher {
            watcher(evm, &outcome.state);
        }
        if self.commit {
            evm.commit(outcome.state);
        }
        Ok(Receipt::new(outcome.result, evm.faults()))
    }
}
