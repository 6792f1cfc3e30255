//! Gives a chain to `anvil_dumpState`, and takes one from `anvil_loadState`.

mod format;

use std::collections::BTreeMap;

use alloy_primitives::Bytes;
use alloy_rpc_types_eth::state::AccountOverride;

use self::format::{Dump, DumpedAccount, Word};
use super::{Chain, History};
use crate::{limits, refusal::Refusal};

/// About what an account or a slot takes in the JSON.
const ENTRY_BYTES: usize = 140;

impl Chain {
    /// The latest state and the newest blocks. Of a fork, only the accounts that it has changed.
    pub(crate) fn dump(&self) -> Result<Bytes, Refusal> {
        let header = &self.history.latest().header;
        let mut dump = Dump::ending_at(header);
        let mut bytes = 0;
        let mut count = |more: usize| {
            bytes += more;
            Refusal::unless_within(bytes, limits::DUMP_BYTES, "bytes in a dump; use --state")
        };
        let store = &self.history.archive.store;
        self.state.accounts().for_each(store, |address, account| {
            let mut storage = BTreeMap::new();
            self.state.for_each_slot(account, |slot, value| {
                storage.insert(Word(slot), Word::from(*value));
                count(ENTRY_BYTES)
            })?;
            let code = self.state.code(account.code_hash)?.original_bytes();
            count(ENTRY_BYTES + 2 * code.len())?;
            let account = DumpedAccount {
                nonce: account.nonce,
                balance: account.balance,
                code,
                storage,
            };
            dump.accounts.insert(address, account);
            Ok::<_, Refusal>(())
        })?;
        let oldest = header.number.saturating_sub(limits::DUMPED_BLOCKS - 1);
        for number in oldest.max(self.history.first())..=header.number {
            let block = self.block(number)?;
            count(2 * block.record(store).len())?;
            dump.add(&block);
        }

        let gzip = dump.compress()?;
        // In hex it must fit in the request that loads it.
        let what = "bytes in a compressed dump; use --state";
        Refusal::unless_within(gzip.len(), limits::COMPRESSED_DUMP_BYTES, what)?;
        Ok(gzip.into())
    }

    /// Lays a dump's accounts over the state. Unless this is a fork, its blocks replace the chain's.
    pub(crate) fn load(&mut self, bytes: &[u8]) -> Result<(), Refusal> {
        let mut dump = Dump::parse(bytes)?;
        for (address, account) in std::mem::take(&mut dump.accounts) {
            let slots = account.storage.into_iter();
            let edit = AccountOverride::default()
                .with_balance(account.balance)
                // A nonce never goes back, as in anvil.
                .with_nonce(account.nonce.max(self.state.account(address)?.nonce))
                .with_code(account.code)
                .with_state_diff(slots.map(|(slot, value)| (slot.0, value.0)));
            self.state.edit(address, edit)?;
        }
        self.state.save();
        if self.history.upstream.is_some() {
            return Ok(());
        }
        let mut blocks = dump.into_blocks(self.id())?.into_iter();
        if let Some(first) = blocks.next() {
            self.history = History::starting_with(self.history.archive.clone(), None, first)?;
            blocks.try_for_each(|block| self.history.append(block))?;
            self.clock.reach(self.history.latest().header.timestamp);
        }
        Ok(())
    }
}
