//! Accounts and storage at every block.
//!
//! A value is kept once for each block that changed it. A read finds the last change at or before
//! its block, so a block costs only what it changed.

use alloy_primitives::{Address, B256, KECCAK256_EMPTY, U256};
use alloy_rpc_types_eth::state::AccountOverride;
use revm::{bytecode::Bytecode, state::EvmState};
use rpds::{HashTrieMapSync, RedBlackTreeMapSync};

use crate::refusal::Refusal;

/// Values by key and block. A key that was never written has the default value.
#[derive(Clone)]
struct History<K: Ord, V>(RedBlackTreeMapSync<(K, u64), V>);

impl<K: Ord, V> Default for History<K, V> {
    fn default() -> Self {
        Self(RedBlackTreeMapSync::new_sync())
    }
}

impl<K: Ord + Copy, V: Copy + Default + PartialEq> History<K, V> {
    fn get(&self, key: K, block: u64) -> V {
        let last = self.0.range((key, 0)..=(key, block)).next_back();
        last.map(|(_, value)| *value).unwrap_or_default()
    }

    fn set(&mut self, key: K, block: u64, value: V) {
        if self.get(key, block) != value {
            self.0.insert_mut((key, block), value);
        }
    }
}

/// The default is an empty account, which Ethereum treats as absent.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct AccountState {
    pub(crate) balance: U256,
    pub(crate) nonce: u64,
    pub(crate) code_hash: B256,
}

impl Default for AccountState {
    fn default() -> Self {
        Self {
            balance: U256::ZERO,
            nonce: 0,
            code_hash: KECCAK256_EMPTY,
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct State {
    accounts: History<Address, AccountState>,
    storage: History<(Address, U256), U256>,
    code: HashTrieMapSync<B256, Bytecode>,
}

impl State {
    pub(crate) fn account(&self, address: Address, block: u64) -> AccountState {
        self.accounts.get(address, block)
    }

    pub(crate) fn storage(&self, address: Address, slot: U256, block: u64) -> U256 {
        self.storage.get((address, slot), block)
    }

    pub(crate) fn code(&self, hash: B256) -> Bytecode {
        self.code.get(&hash).cloned().unwrap_or_default()
    }

    /// Records what a transaction did.
    pub(super) fn commit(&mut self, block: u64, changes: EvmState) {
        for (address, account) in changes {
            if !account.is_touched() {
                continue;
            }
            if account.is_created() || account.is_selfdestructed() {
                self.clear_storage(address, block);
            }
            if account.is_selfdestructed() {
                self.accounts.set(address, block, AccountState::default());
                continue;
            }
            for (slot, value) in account.changed_storage_slots() {
                self.storage
                    .set((address, *slot), block, value.present_value);
            }
            let info = &account.info;
            if let Some(code) = &info.code {
                self.keep_code(info.code_hash, code);
            }
            let account = AccountState {
                balance: info.balance,
                nonce: info.nonce,
                code_hash: info.code_hash,
            };
            self.accounts.set(address, block, account);
        }
    }

    /// Changes an account as it is at the end of `block`, without a transaction.
    pub(crate) fn edit(
        &mut self,
        address: Address,
        block: u64,
        edit: AccountOverride,
    ) -> Result<(), Refusal> {
        if edit.state.is_some() && edit.state_diff.is_some() {
            return Err(Refusal::invalid(format!(
                "{address} has both state and stateDiff"
            )));
        }
        if edit.move_precompile_to.is_some() {
            return Err(Refusal::invalid("precompiles cannot be moved"));
        }
        let mut account = self.account(address, block);
        account.balance = edit.balance.unwrap_or(account.balance);
        account.nonce = edit.nonce.unwrap_or(account.nonce);
        if let Some(code) = edit.code {
            let code = Bytecode::new_raw_checked(code).map_err(Refusal::invalid)?;
            account.code_hash = code.hash_slow();
            self.keep_code(account.code_hash, &code);
        }
        self.accounts.set(address, block, account);
        if edit.state.is_some() {
            self.clear_storage(address, block);
        }
        for (slot, value) in edit.state.or(edit.state_diff).unwrap_or_default() {
            self.storage
                .set((address, slot.into()), block, value.into());
        }
        Ok(())
    }

    fn keep_code(&mut self, hash: B256, code: &Bytecode) {
        if !self.code.contains_key(&hash) {
            self.code.insert_mut(hash, code.clone());
        }
    }

    fn clear_storage(&mut self, address: Address, block: u64) {
        let before = self.storage.0.clone();
        let all = ((address, U256::ZERO), 0)..=((address, U256::MAX), u64::MAX);
        for ((key, _), _) in before.range(all) {
            self.storage.set(*key, block, U256::ZERO);
        }
    }
}
