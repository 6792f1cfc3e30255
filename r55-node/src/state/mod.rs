//! Accounts, storage and code at one moment, as a value that is cheap to clone.
//!
//! On a fork the tries hold only what has changed here, and the upstream node has the rest.

mod account;
mod changes;

use std::sync::Arc;

use alloy_primitives::{Address, B256, KECCAK256_EMPTY, U256};
use alloy_rpc_types_eth::{EIP1186AccountProofResponse, EIP1186StorageProof};
use revm::bytecode::Bytecode;
use rpds::HashTrieMapSync;

pub(crate) use self::account::AccountState;
use crate::{archive::Archive, error::ReadError, trie::Trie, upstream::Upstream};

pub(crate) type Accounts = Trie<AccountState>;

#[derive(Clone)]
pub(crate) struct State {
    archive: Arc<Archive>,
    upstream: Option<Arc<Upstream>>,
    accounts: Accounts,
    /// Kept out of the store until the state is saved, so that a simulation leaves nothing there.
    unsaved_code: HashTrieMapSync<B256, Bytecode>,
}

impl State {
    pub(crate) fn new(
        archive: Arc<Archive>,
        upstream: Option<Arc<Upstream>>,
        accounts: Accounts,
    ) -> Self {
        Self {
            archive,
            upstream,
            accounts,
            unsaved_code: HashTrieMapSync::new_sync(),
        }
    }

    pub(crate) fn accounts(&self) -> &Accounts {
        &self.accounts
    }

    /// Zero on a fork, where most of the trie is upstream.
    pub(crate) fn root(&self) -> B256 {
        match self.upstream {
            Some(_) => B256::ZERO,
            None => self.accounts.root(),
        }
    }

    pub(crate) fn account(&self, address: Address) -> Result<AccountState, ReadError> {
        let own = self.accounts.get(&self.archive.store, address)?;
        let (None, Some(upstream)) = (&own, &self.upstream) else {
            return Ok(own.unwrap_or_default());
        };
        let fetched = upstream.account(address)?;
        Ok(AccountState {
            nonce: fetched.nonce,
            balance: fetched.balance,
            code_hash: fetched.code_hash,
            storage: Trie::default(),
            inherits_storage: true,
        })
    }

    pub(crate) fn storage(&self, address: Address, slot: U256) -> Result<U256, ReadError> {
        let store = &self.archive.store;
        let account = self.accounts.get(store, address)?;
        if let Some(account) = &account
            && let Some(value) = account.storage.get(store, slot.into())?
        {
            return Ok(value);
        }
        match &self.upstream {
            Some(upstream) if account.is_none_or(|account| account.inherits_storage) => {
                upstream.storage(address, slot)
            }
            _ => Ok(U256::ZERO),
        }
    }

    pub(crate) fn for_each_slot<E: From<ReadError>>(
        &self,
        account: &AccountState,
        visit: impl FnMut(B256, &U256) -> Result<(), E>,
    ) -> Result<(), E> {
        account.storage.for_each(&self.archive.store, visit)
    }

    pub(crate) fn code(&self, hash: B256) -> Result<Bytecode, ReadError> {
        if hash == KECCAK256_EMPTY {
            return Ok(Bytecode::default());
        }
        match self.unsaved_code.get(&hash) {
            Some(code) => Ok(code.clone()),
            None => self.archive.code(hash),
        }
    }

    /// Not for a fork, which has no trie of the whole state.
    pub(crate) fn proof(
        &self,
        address: Address,
        slots: Vec<EIP1186StorageProof>,
    ) -> Result<EIP1186AccountProofResponse, ReadError> {
        let store = &self.archive.store;
        let account = self.account(address)?;
        let mut storage_proof = slots;
        for slot in &mut storage_proof {
            let key = slot.key.as_b256();
            slot.value = account.storage.get(store, key)?.unwrap_or_default();
            slot.proof = account.storage.proof(store, key)?;
        }
        Ok(EIP1186AccountProofResponse {
            address,
            balance: account.balance,
            code_hash: account.code_hash,
            nonce: account.nonce,
            storage_hash: account.storage.root(),
            account_proof: self.accounts.proof(store, address)?,
            storage_proof,
        })
    }

    /// Moves what has changed from memory to the store.
    pub(crate) fn save(&mut self) {
        for (&hash, code) in &self.unsaved_code {
            self.archive.put_code(hash, code.original_byte_slice());
        }
        self.unsaved_code = HashTrieMapSync::new_sync();
        self.accounts = self.accounts.saved(&self.archive.store);
    }
}
