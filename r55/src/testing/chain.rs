//! The test chain's state, and its shortcuts.

use std::{fmt, path::PathBuf};

use alloy_sol_types::SolCall;
use revm::{
    DatabaseRef,
    bytecode::Bytecode,
    context::BlockEnv,
    database::InMemoryDB,
    handler::MainnetContext,
    primitives::{Address, Bytes, U256, address, hardfork::SpecId, uint},
    state::{AccountInfo, EvmState},
};

use super::{Arguments, Error, Part, Transaction, artifact};
use crate::{Config, R55Evm};

/// A chain in memory, on Osaka. Gas is counted but costs no ether, so only value moves balances.
pub struct Chain {
    pub(super) evm: R55Evm<InMemoryDB>,
    artifacts: Option<PathBuf>,
    sender: Address,
    pub(super) watcher: Option<Watcher>,
}

/// Sees the EVM that has just run a transaction, and the changes that it has yet to commit.
type Watcher = Box<dyn FnMut(&R55Evm<InMemoryDB>, &EvmState)>;

impl fmt::Debug for Chain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Chain")
            .field("artifacts", &self.artifacts)
            .field("sender", &self.sender)
            .finish_non_exhaustive()
    }
}

/// A chain's accounts and block at one moment, from [`Chain::snapshot`].
#[derive(Clone, Debug)]
pub struct Snapshot {
    state: InMemoryDB,
    block: BlockEnv,
}

impl Default for Chain {
    fn default() -> Self {
        Self::new()
    }
}

impl Chain {
    /// Who sends a transaction unless another is named. It starts with a million ether.
    pub const SENDER: Address = address!("0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266");

    /// An empty chain.
    pub fn new() -> Self {
        let evm = R55Evm::new(MainnetContext::new(InMemoryDB::default(), SpecId::OSAKA));
        let mut chain = Self {
            evm,
            artifacts: None,
            sender: Self::SENDER,
            watcher: None,
        };
        chain.set_balance(Self::SENDER, uint!(1_000_000_000_000_000_000_000_000_U256));
        chain
    }

    /// An empty chain that finds a contract's code in `<directory>/<Name>.json`.
    pub fn with_artifacts(directory: impl Into<PathBuf>) -> Self {
        Self {
            artifacts: Some(directory.into()),
            ..Self::new()
        }
    }

    /// Moves the chain, with its state, to another fork.
    #[must_use]
    pub fn with_spec(self, spec: SpecId) -> Self {
        let config = self.evm.config().clone();
        let old = self.evm.into_context();
        let context = MainnetContext::new(old.journaled_state.database, spec).with_block(old.block);
        Self {
            evm: R55Evm::with_config(context, config),
            ..self
        }
    }

    /// Changes R55's limits or its cache.
    #[must_use]
    pub fn with_config(self, config: Config) -> Self {
        Self {
            evm: R55Evm::with_config(self.evm.into_context(), config),
            ..self
        }
    }

    /// Shows each transaction to R55's test library. No part of the API.
    #[doc(hidden)]
    pub fn watch(&mut self, watcher: Watcher) {
        self.watcher = Some(watcher);
    }

    /// Starts a transaction, to choose its sender, value or gas limit, or to see its receipt.
    pub fn tx(&mut self) -> Transaction<'_> {
        Transaction::new(self)
    }

    /// Deploys the contract with this name, after any parts.
    ///
    /// # Errors
    /// As [`creation_code`](Self::creation_code) and [`deploy_code`](Self::deploy_code).
    pub fn deploy(&mut self, name: &str, arguments: impl Arguments) -> Result<Address, Error> {
        self.tx().deploy(name, arguments)?.address()
    }

    /// Deploys creation code of either kind.
    ///
    /// # Errors
    /// [`Error::Failed`] if the code reverts or halts, and [`Error::Refused`] if the transaction is
    /// invalid.
    pub fn deploy_code(
        &mut self,
        code: impl AsRef<[u8]>,
        arguments: impl Arguments,
    ) -> Result<Address, Error> {
        self.tx().deploy_code(code, arguments)?.address()
    }

    /// Calls a function in a transaction, and decodes its result.
    ///
    /// # Errors
    /// [`Error::Failed`] if the call reverts or halts, [`Error::Refused`] if the transaction is
    /// invalid, and [`Error::MalformedOutput`] if the result does not decode.
    pub fn call<C: SolCall>(&mut self, to: Address, call: C) -> Result<C::Return, Error> {
        self.tx().send(to, call)?.returns::<C>()
    }

    /// The creation code in the artifact with this name.
    ///
    /// # Errors
    /// If the chain has no directory of artifacts, or the artifact is missing, is unreadable, is
    /// malformed or has no code. [`Error`] has a variant for each.
    pub fn creation_code(&self, name: &str) -> Result<Bytes, Error> {
        Ok(self.artifact(name)?.0)
    }

    /// Puts the parts that this artifact lists on the chain, with no transaction.
    ///
    /// [`deploy`](Self::deploy) does that by itself. Call this before you send a large contract's
    /// [`creation_code`](Self::creation_code) in another way.
    ///
    /// # Errors
    /// As [`creation_code`](Self::creation_code).
    pub fn deploy_parts(&mut self, name: &str) -> Result<(), Error> {
        self.add_parts(&self.artifact(name)?.1);
        Ok(())
    }

    /// The same for parts that have been read. An account that has code keeps it.
    #[doc(hidden)]
    pub fn add_parts(&mut self, parts: &[Part]) {
        for part in parts {
            if self.code(part.address).is_empty() {
                self.set_account(part.address, self.account(part.address).with_nonce(1));
                self.set_code(part.address, &part.code);
            }
        }
    }

    /// The creation code and the parts in the artifact with this name.
    ///
    /// # Errors
    /// As [`creation_code`](Self::creation_code).
    #[doc(hidden)]
    pub fn artifact(&self, name: &str) -> Result<(Bytes, Vec<Part>), Error> {
        let directory = self
            .artifacts
            .as_ref()
            .ok_or_else(|| Error::NoArtifacts(name.into()))?;
        artifact::read_by_name(directory, name)
    }

    /// Who sends the next transactions.
    pub fn sender(&self) -> Address {
        self.sender
    }

    /// Sends the next transactions from this account. It needs no key, and no ether for gas.
    pub fn set_sender(&mut self, sender: Address) {
        self.sender = sender;
    }

    /// A copy of the accounts and the block.
    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            state: self.db().clone(),
            block: self.block().clone(),
        }
    }

    /// Goes to a snapshot, which can be used again. The sender stays.
    pub fn restore(&mut self, snapshot: &Snapshot) {
        self.db_mut().clone_from(&snapshot.state);
        self.block_mut().clone_from(&snapshot.block);
    }

    /// An account's balance in wei.
    pub fn balance(&self, address: Address) -> U256 {
        self.account(address).balance
    }

    /// Sets an account's balance.
    pub fn set_balance(&mut self, address: Address, balance: U256) {
        self.set_account(address, self.account(address).with_balance(balance));
    }

    /// An account's nonce.
    pub fn nonce(&self, address: Address) -> u64 {
        self.account(address).nonce
    }

    /// An account's deployed code.
    pub fn code(&self, address: Address) -> Bytes {
        let Ok(code) = self.db().code_by_hash_ref(self.account(address).code_hash);
        code.original_bytes()
    }

    /// Puts deployed code, or an EIP-7702 delegation, at an address, without any check.
    pub fn set_code(&mut self, address: Address, code: impl AsRef<[u8]>) {
        let code = Bytes::copy_from_slice(code.as_ref());
        let code =
            Bytecode::new_raw_checked(code.clone()).unwrap_or_else(|_| Bytecode::new_legacy(code));
        self.set_account(address, self.account(address).with_code(code));
    }

    /// The word in a storage slot.
    pub fn storage(&self, address: Address, slot: U256) -> U256 {
        let Ok(value) = self.db().storage_ref(address, slot);
        value
    }

    /// Sets the word in a storage slot.
    pub fn set_storage(&mut self, address: Address, slot: U256, value: U256) {
        // The database ignores the storage of an account that does not exist.
        self.set_account(address, self.account(address));
        let Ok(()) = self.db_mut().insert_account_storage(address, slot, value);
    }

    /// Sets the block's time, in seconds since 1970.
    pub fn set_timestamp(&mut self, timestamp: u64) {
        self.block_mut().timestamp = U256::from(timestamp);
    }

    /// Sets the block's number.
    pub fn set_block_number(&mut self, number: u64) {
        self.block_mut().number = U256::from(number);
    }

    /// The block that transactions run in. It changes only when a test changes it.
    pub fn block(&self) -> &BlockEnv {
        &self.evm.context().block
    }

    /// The block, to change any of its fields.
    pub fn block_mut(&mut self) -> &mut BlockEnv {
        &mut self.evm.context_mut().block
    }

    /// The whole state.
    pub fn db(&self) -> &InMemoryDB {
        &self.evm.context().journaled_state.database
    }

    fn db_mut(&mut self) -> &mut InMemoryDB {
        &mut self.evm.context_mut().journaled_state.database
    }

    fn account(&self, address: Address) -> AccountInfo {
        let Ok(account) = self.db().basic_ref(address);
        account.unwrap_or_default()
    }

    fn set_account(&mut self, address: Address, account: AccountInfo) {
        self.db_mut().insert_account_info(address, account);
    }
}
