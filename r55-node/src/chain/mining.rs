//! Everything that moves the chain on, or back.

use std::{cmp::Reverse, collections::BTreeMap, sync::Arc};

use alloy_consensus::Transaction as _;
use alloy_primitives::Address;
use alloy_rpc_types_eth::state::AccountOverride;
use revm::{
    ExecuteEvm,
    context::{
        Transaction as _, TxEnv,
        result::{EVMError, InvalidTransaction},
    },
};

use super::{Chain, OpenBlock, Pool, environment, pool::Waiting};
use crate::{block::SignedTransaction, error::ReadError, lock, refusal::Refusal};

impl Chain {
    /// Mines a transaction in a block of its own, or pools it if an earlier nonce has yet to come.
    pub(crate) fn mine_at_once(&mut self, transaction: SignedTransaction) -> Result<(), Refusal> {
        self.check_price(&transaction)?;
        match self.mine_exactly(std::slice::from_ref(&transaction)) {
            Err(Refusal::Rejected(InvalidTransaction::NonceTooHigh { .. })) => {
                self.add_to_pool(transaction)
            }
            mined_or_refused => mined_or_refused,
        }
    }

    pub(crate) fn add_to_pool(&mut self, transaction: SignedTransaction) -> Result<(), Refusal> {
        self.check_price(&transaction)?;
        let sender = self.state.account(transaction.signer())?;
        let mut probe = environment(&transaction);
        // revm checks all but the balance before the nonce. A wrong one stops it there, unrun.
        if probe.nonce == sender.nonce {
            probe.nonce = probe.nonce.saturating_add(1);
        }
        match self.next_block()?.evm().transact(TxEnv::clone(&probe)) {
            Ok(_) | Err(EVMError::Transaction(InvalidTransaction::NonceTooHigh { .. })) => {}
            Err(refusal) => return Err(refusal.into()),
        }
        if probe.ensure_enough_balance(sender.balance).is_err() {
            return Err(Refusal::InsufficientFunds);
        }
        self.pool.add(&self.state, transaction)
    }

    /// Mines a block of these transactions, or none if one of them is invalid.
    pub(crate) fn mine_exactly(
        &mut self,
        transactions: &[SignedTransaction],
    ) -> Result<(), Refusal> {
        let mut block = self.next_block()?;
        let mut failures = Vec::new();
        for transaction in transactions {
            if transaction.gas_limit() > block.gas_left() {
                let reason = InvalidTransaction::CallerGasLimitMoreThanBlock;
                return Err(Refusal::Rejected(reason));
            }
            failures.extend(block.execute(transaction)?);
        }
        self.failures.append(&mut failures);
        Ok(self.append(block)?)
    }

    /// Mines a block of as many of the pool's transactions as it can take.
    pub(crate) fn mine_from_pool(&mut self) -> Result<(), Refusal> {
        let (mut block, mut failures) = (self.next_block()?, Vec::new());
        self.pool = self.fill(&mut block, |block, transaction| {
            failures.extend(block.execute(transaction)?);
            Ok(())
        })?;
        self.failures.append(&mut failures);
        Ok(self.append(block)?)
    }

    /// Mines each transaction whose turn has come, in a block of its own.
    pub(crate) fn mine_due(&mut self) -> Result<(), Refusal> {
        while let Some(waiting) = self.first_due()? {
            let transaction = &waiting.transaction;
            self.pool.remove(transaction.signer(), transaction.nonce());
            // One that has become invalid is dropped: its sender is no longer there to be told.
            let mined = self.mine_exactly(std::slice::from_ref(transaction));
            if let Err(unreadable @ Refusal::Read(_)) = mined {
                return Err(unreadable);
            }
        }
        Ok(())
    }

    /// The block that [`Self::mine_from_pool`] would mine now.
    pub(crate) fn pending(&self) -> Result<OpenBlock, Refusal> {
        let mut block = self.next_block()?;
        // Taken out of its lock, so that a slow transaction holds up no other reader.
        let mut rehearsal = std::mem::take(&mut *lock(&self.rehearsal));
        rehearsal.begin(&block);
        self.fill(&mut block, |block, transaction| {
            let hash = *transaction.tx_hash();
            if let Some(known) = rehearsal.repeat(hash) {
                block.clone_from(known);
            } else {
                block.execute(transaction)?;
                rehearsal.record(hash, block);
            }
            Ok(())
        })?;
        *lock(&self.rehearsal) = rehearsal;
        Ok(block)
    }

    pub(crate) fn fix_next_timestamp(&mut self, wanted: u64) -> Result<(), Refusal> {
        self.check_timestamp(wanted)?;
        self.clock.fix_next(wanted);
        Ok(())
    }

    /// Sets the clock, and returns how far ahead that moved it.
    pub(crate) fn set_time(&mut self, wanted: u64) -> Result<i128, Refusal> {
        self.check_timestamp(wanted)?;
        Ok(self.clock.set(wanted))
    }

    /// Changes an account in the latest block.
    pub(crate) fn edit(&mut self, address: Address, edit: AccountOverride) -> Result<(), Refusal> {
        self.state.edit(address, edit)?;
        self.state.save();
        Ok(())
    }

    /// Takes the latest blocks off the chain.
    pub(crate) fn roll_back(&mut self, depth: u64) -> Result<(), Refusal> {
        let most = self.height() - self.history.first();
        if depth > most {
            return Err(Refusal::invalid(format!(
                "the depth is {depth}, and the chain has mined only {most} blocks"
            )));
        }
        let number = self.height() - depth;
        self.state = self.state_after(number)?;
        self.history.cut_after(self.block(number)?);
        Ok(())
    }

    /// Fills a block: the highest fee cap first, and among equals the earliest, as in anvil. Returns
    /// what is left of the pool.
    fn fill(
        &self,
        block: &mut OpenBlock,
        mut execute: impl FnMut(&mut OpenBlock, &SignedTransaction) -> Result<(), Refusal>,
    ) -> Result<Pool, Refusal> {
        let mut pool = self.pool.clone();
        let ranked = |waiting: &Arc<Waiting>| {
            let fee_cap = waiting.transaction.max_fee_per_gas();
            ((Reverse(fee_cap), waiting.arrival), waiting.clone())
        };
        let mut candidates = BTreeMap::from_iter(self.pool.firsts().map(ranked));
        while let Some((_, waiting)) = candidates.pop_first() {
            let transaction = &waiting.transaction;
            if transaction.gas_limit() > block.gas_left() {
                continue;
            }
            match execute(block, transaction) {
                Err(unreadable @ Refusal::Read(_)) => return Err(unreadable),
                // These may yet be mined, and their sender's later ones must wait.
                Err(Refusal::Rejected(
                    InvalidTransaction::NonceTooHigh { .. }
                    | InvalidTransaction::GasPriceLessThanBasefee,
                )) => continue,
                // Mined, or invalid for good.
                Ok(()) | Err(_) => {}
            }
            let (sender, nonce) = (transaction.signer(), transaction.nonce());
            pool.remove(sender, nonce);
            candidates.extend(pool.first_of(sender).map(ranked));
        }
        Ok(pool)
    }

    /// Looks at every sender, since an EIP-7702 authorization moves the nonce of another.
    fn first_due(&self) -> Result<Option<Arc<Waiting>>, ReadError> {
        for waiting in self.pool.firsts() {
            let transaction = &waiting.transaction;
            if transaction.nonce() <= self.state.account(transaction.signer())?.nonce {
                return Ok(Some(waiting.clone()));
            }
        }
        Ok(None)
    }

    fn append(&mut self, block: OpenBlock) -> Result<(), ReadError> {
        let sealed = block.seal(Some(self.state.accounts().clone()));
        self.state = block.state;
        self.state.save();
        self.history.append(sealed)?;
        self.clock.block_mined(block.header.timestamp);
        (self.settings.next_base_fee, self.settings.next_randao) = (None, None);
        Ok(())
    }

    fn check_price(&self, transaction: &SignedTransaction) -> Result<(), Refusal> {
        if transaction.max_fee_per_gas() < self.settings.min_gas_price.into() {
            return Err(Refusal::BelowMinimumPrice(self.settings.min_gas_price));
        }
        Ok(())
    }

    fn check_timestamp(&self, wanted: u64) -> Result<(), Refusal> {
        let previous = self.history.latest().header.timestamp;
        if wanted < previous {
            return Err(Refusal::TimestampInPast { wanted, previous });
        }
        Ok(())
    }
}
