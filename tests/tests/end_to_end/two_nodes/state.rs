//! A node's database: its accounts, their root, and the means to undo its latest blocks.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::{convert::Infallible, fmt, mem};

use alloy_primitives::{Address, B256, Bytes, KECCAK256_EMPTY, U256, keccak256, map::AddressMap};
use alloy_trie::{TrieAccount, root};
use r55::revm::state::{self, AccountInfo, Bytecode};
use r55::revm::{Database, DatabaseCommit};
use serde::{Deserialize, Serialize};

use super::trie::Trie;

/// How many blocks can be undone.
const HISTORY: usize = 100;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Account {
    pub nonce: u64,
    pub balance: U256,
    pub code_hash: Option<B256>,
    pub storage: BTreeMap<U256, U256>,
    #[serde(skip)]
    pub storage_root: OnceCell<B256>,
}

impl Account {
    fn in_trie(&self) -> TrieAccount {
        let slots = self.storage.iter();
        let slots = slots.map(|(&slot, &value)| (B256::from(slot), value));
        TrieAccount {
            nonce: self.nonce,
            balance: self.balance,
            storage_root: *(self.storage_root).get_or_init(|| root::storage_root_unhashed(slots)),
            code_hash: self.code_hash.unwrap_or(KECCAK256_EMPTY),
        }
    }
}

/// The accounts that a block changed, as they were before it.
type Undo = BTreeMap<Address, Option<Account>>;

/// What outlives a restart.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Stored {
    pub accounts: BTreeMap<Address, Account>,
    pub codes: BTreeMap<B256, Bytes>,
    pub history: VecDeque<(u64, Undo)>,
}

pub(super) struct State {
    pub stored: Stored,
    analysed: BTreeMap<B256, Bytecode>,
    trie: Trie,
    /// The accounts whose leaves in the trie are out of date.
    stale: BTreeSet<Address>,
}

impl State {
    pub(super) fn new(stored: Stored) -> Self {
        Self {
            stale: stored.accounts.keys().copied().collect(),
            stored,
            analysed: BTreeMap::new(),
            trie: Trie::default(),
        }
    }

    pub(super) fn begin_block(&mut self, number: u64) {
        let history = &mut self.stored.history;
        if history.len() == HISTORY {
            history.pop_front();
        }
        history.push_back((number, Undo::new()));
    }

    /// Undoes every block after this one.
    pub(super) fn rewind_to(&mut self, number: u64) {
        while let Some((_, undo)) = self.stored.history.pop_back_if(|it| it.0 > number) {
            for (address, account) in undo {
                self.replace(address, account);
            }
        }
    }

    pub(super) fn root(&mut self) -> B256 {
        for address in mem::take(&mut self.stale) {
            let account = self.stored.accounts.get(&address);
            let leaf = account.map(|it| alloy_rlp::encode(it.in_trie()));
            self.trie.set(keccak256(address), leaf);
        }
        self.trie.root()
    }

    /// The root by alloy-trie alone, to check [`Trie`].
    pub(super) fn root_from_scratch(&self) -> B256 {
        let accounts = self.stored.accounts.iter();
        root::state_root_unhashed(accounts.map(|(&address, it)| (address, it.in_trie())))
    }

    fn replace(&mut self, address: Address, account: Option<Account>) -> Option<Account> {
        self.stale.insert(address);
        match account {
            Some(account) => self.stored.accounts.insert(address, account),
            None => self.stored.accounts.remove(&address),
        }
    }

    fn updated(&mut self, address: Address, change: &state::Account) -> Account {
        let old = self.stored.accounts.get(&address);
        let mut account = old.cloned().unwrap_or_default();
        let info = &change.info;
        (account.nonce, account.balance) = (info.nonce, info.balance);
        if change.is_created() && !info.is_empty_code_hash() {
            account.code_hash = Some(info.code_hash);
            let code = info.code.as_ref().unwrap().original_bytes();
            self.stored.codes.entry(info.code_hash).or_insert(code);
        }
        for (&slot, value) in change.changed_storage_slots() {
            account.storage_root.take();
            match value.present_value {
                U256::ZERO => account.storage.remove(&slot),
                value => account.storage.insert(slot, value),
            };
        }
        account
    }
}

/// alloy-evm asks this of a database.
impl fmt::Debug for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("State").finish_non_exhaustive()
    }
}

impl Database for State {
    type Error = Infallible;

    fn basic(&mut self, address: Address) -> Result<Option<AccountInfo>, Infallible> {
        Ok(self.stored.accounts.get(&address).map(|it| AccountInfo {
            nonce: it.nonce,
            balance: it.balance,
            code_hash: it.code_hash.unwrap_or(KECCAK256_EMPTY),
            code: None,
            ..AccountInfo::default()
        }))
    }

    fn code_by_hash(&mut self, hash: B256) -> Result<Bytecode, Infallible> {
        let analyse = || Bytecode::new_raw(self.stored.codes[&hash].clone());
        Ok(self.analysed.entry(hash).or_insert_with(analyse).clone())
    }

    fn storage(&mut self, address: Address, slot: U256) -> Result<U256, Infallible> {
        let account = self.stored.accounts.get(&address);
        let value = account.and_then(|it| it.storage.get(&slot));
        Ok(value.copied().unwrap_or_default())
    }

    fn block_hash(&mut self, _: u64) -> Result<B256, Infallible> {
        unreachable!("no contract on this chain reads a block's hash")
    }
}

impl DatabaseCommit for State {
    fn commit(&mut self, changes: AddressMap<state::Account>) {
        for (&address, change) in changes.iter().filter(|(_, it)| it.is_touched()) {
            let is_gone = change.is_selfdestructed() || change.is_empty();
            let account = (!is_gone).then(|| self.updated(address, change));
            let old = self.replace(address, account);
            let (_, undo) = self.stored.history.back_mut().expect("a block has begun");
            undo.entry(address).or_insert(old);
        }
    }
}
