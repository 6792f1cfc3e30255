//! What the tries hold: accounts, and the values of their storage.

use alloy_primitives::{Address, B256, KECCAK256_EMPTY, U256};
use alloy_rlp::{Decodable, Encodable};
use alloy_trie::TrieAccount;

use crate::{
    store::Store,
    trie::{Trie, Value},
};

/// The default is an empty account, which Ethereum treats as absent.
#[derive(Clone)]
pub(crate) struct AccountState {
    pub(crate) nonce: u64,
    pub(crate) balance: U256,
    pub(crate) code_hash: B256,
    pub(super) storage: Trie<U256>,
    /// Whether a slot that `storage` lacks has the value that it has upstream of a fork.
    pub(super) inherits_storage: bool,
}

impl Default for AccountState {
    fn default() -> Self {
        Self {
            nonce: 0,
            balance: U256::ZERO,
            code_hash: KECCAK256_EMPTY,
            storage: Trie::default(),
            inherits_storage: false,
        }
    }
}

impl AccountState {
    /// In EIP-161's sense, which does not look at storage.
    pub(crate) fn is_empty(&self) -> bool {
        self.nonce == 0 && self.balance.is_zero() && self.code_hash == KECCAK256_EMPTY
    }

    pub(crate) fn as_in_trie(&self) -> TrieAccount {
        let mut account = TrieAccount::default();
        (account.nonce, account.balance) = (self.nonce, self.balance);
        (account.storage_root, account.code_hash) = (self.storage.root(), self.code_hash);
        account
    }

    pub(super) fn clear_storage(&mut self) {
        (self.storage, self.inherits_storage) = (Trie::default(), false);
    }
}

impl Value for AccountState {
    type Key = Address;

    fn rlp(&self) -> Vec<u8> {
        alloy_rlp::encode(self.as_in_trie())
    }

    fn save(&self, store: &Store, record: &mut Vec<u8>) {
        self.nonce.encode(record);
        self.balance.encode(record);
        self.code_hash.encode(record);
        self.storage.save(store, record);
        self.inherits_storage.encode(record);
    }

    fn load(record: &mut &[u8]) -> alloy_rlp::Result<Self> {
        Ok(Self {
            nonce: u64::decode(record)?,
            balance: U256::decode(record)?,
            code_hash: B256::decode(record)?,
            storage: Trie::load(record)?,
            inherits_storage: bool::decode(record)?,
        })
    }
}

impl Value for U256 {
    type Key = B256;

    fn rlp(&self) -> Vec<u8> {
        alloy_rlp::encode(self)
    }

    fn save(&self, _: &Store, record: &mut Vec<u8>) {
        self.encode(record);
    }

    fn load(record: &mut &[u8]) -> alloy_rlp::Result<Self> {
        Self::decode(record)
    }
}
