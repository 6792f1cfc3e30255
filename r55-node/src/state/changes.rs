//! Changes a state, by a transaction or by decree.

use alloy_primitives::{Address, B256, KECCAK256_EMPTY, U256};
use alloy_rpc_types_eth::state::AccountOverride;
use revm::{bytecode::Bytecode, state::EvmState};

use super::{AccountState, State};
use crate::{error::ReadError, refusal::Refusal};

impl State {
    /// Records what a transaction did.
    pub(crate) fn commit(&mut self, changes: EvmState) -> Result<(), ReadError> {
        for (address, changed) in changes {
            if !changed.is_touched() {
                continue;
            }
            if changed.is_selfdestructed() {
                self.set_account(address, AccountState::default())?;
                continue;
            }
            let mut account = self.account(address)?;
            let info = &changed.info;
            let mut slots = changed.changed_storage_slots().peekable();
            let before = (account.nonce, account.balance, account.code_hash);
            let after = (info.nonce, info.balance, info.code_hash);
            if before == after && slots.peek().is_none() {
                continue;
            }
            if changed.is_created() {
                account.clear_storage();
            }
            for (&slot, value) in slots {
                self.set_slot(&mut account, slot.into(), value.present_value)?;
            }
            if let Some(code) = &info.code
                && info.code_hash != account.code_hash
            {
                self.keep_code(info.code_hash, code.clone());
            }
            (account.nonce, account.balance, account.code_hash) = after;
            self.set_account(address, account)?;
        }
        Ok(())
    }

    /// Changes an account without a transaction.
    pub(crate) fn edit(&mut self, address: Address, edit: AccountOverride) -> Result<(), Refusal> {
        if edit.state.is_some() && edit.state_diff.is_some() {
            return Err(Refusal::invalid(format!(
                "{address} has both state and stateDiff"
            )));
        }
        if edit.move_precompile_to.is_some() {
            return Err(Refusal::invalid("precompiles cannot be moved"));
        }
        let mut account = self.account(address)?;
        account.balance = edit.balance.unwrap_or(account.balance);
        account.nonce = edit.nonce.unwrap_or(account.nonce);
        if let Some(code) = edit.code {
            let code = Bytecode::new_raw_checked(code).map_err(Refusal::invalid)?;
            account.code_hash = code.hash_slow();
            self.keep_code(account.code_hash, code);
        }
        if edit.state.is_some() {
            account.clear_storage();
        }
        for (slot, value) in edit.state.or(edit.state_diff).unwrap_or_default() {
            self.set_slot(&mut account, slot, value.into())?;
        }
        Ok(self.set_account(address, account)?)
    }

    /// Writes slots of an account, if it has this code.
    pub(crate) fn write_slots_of(
        &mut self,
        address: Address,
        code_hash: B256,
        slots: &[(u64, B256)],
    ) -> Result<(), ReadError> {
        let mut account = self.account(address)?;
        if account.code_hash != code_hash {
            return Ok(());
        }
        let mut is_changed = false;
        for &(slot, value) in slots {
            let (slot, value) = (B256::from(U256::from(slot)), value.into());
            let old = account.storage.get(&self.archive.store, slot)?;
            if account.inherits_storage || old.unwrap_or_default() != value {
                self.set_slot(&mut account, slot, value)?;
                is_changed = true;
            }
        }
        if is_changed {
            self.set_account(address, account)?;
        }
        Ok(())
    }

    fn set_slot(
        &self,
        account: &mut AccountState,
        slot: B256,
        value: U256,
    ) -> Result<(), ReadError> {
        // On a fork, a zero must stay, to hide the upstream's value.
        let value = (account.inherits_storage || !value.is_zero()).then_some(value);
        account.storage.set(&self.archive.store, slot, value)
    }

    fn set_account(&mut self, address: Address, account: AccountState) -> Result<(), ReadError> {
        // On a fork, an empty account must stay likewise.
        let is_gone = account.is_empty() && account.storage.is_empty() && self.upstream.is_none();
        let account = (!is_gone).then_some(account);
        self.accounts.set(&self.archive.store, address, account)
    }

    fn keep_code(&mut self, hash: B256, code: Bytecode) {
        if hash != KECCAK256_EMPTY {
            self.unsaved_code.insert_mut(hash, code);
        }
    }
}
