//! Everything that moves the chain on.

use alloy_consensus::Transaction as _;
use alloy_primitives::Address;
use alloy_rpc_types_eth::state::AccountOverride;
use revm::{
    ExecuteEvm,
    context::{Transaction as _, result::InvalidTransaction},
};

use super::{Block, Chain, SignedTransaction, execution::environment};
use crate::{limits, refusal::Refusal};

impl Chain {
    /// Mines a transaction, or queues it if an earlier nonce has yet to come.
    pub(crate) fn submit(&mut self, transaction: SignedTransaction) -> Result<(), Refusal> {
        match self.mine(&transaction) {
            Ok(()) => self.mine_queued(),
            Err(Refusal::Rejected(InvalidTransaction::NonceTooHigh { .. })) => {
                self.enqueue(transaction)?;
            }
            Err(refusal) => return Err(refusal),
        }
        Ok(())
    }

    pub(crate) fn mine_empty(&mut self) {
        self.append(Block::empty(self.next_header()));
    }

    pub(crate) fn fix_next_timestamp(&mut self, wanted: u64) -> Result<(), Refusal> {
        let previous = self.latest().header.timestamp;
        if wanted < previous {
            return Err(Refusal::TimestampInPast { wanted, previous });
        }
        self.clock.fix_next(wanted);
        Ok(())
    }

    /// Changes an account in the latest block.
    pub(crate) fn edit(&mut self, address: Address, edit: AccountOverride) -> Result<(), Refusal> {
        self.state.edit(address, self.height(), edit)?;
        self.mine_queued();
        Ok(())
    }

    fn mine(&mut self, transaction: &SignedTransaction) -> Result<(), Refusal> {
        let header = self.next_header();
        let outcome = self
            .evm(&header, self.height())
            .transact(environment(transaction))?;
        self.state.commit(header.number, outcome.state);
        let block = Block::with_transaction(header, transaction.clone(), outcome.result);
        self.append(block);
        Ok(())
    }

    fn enqueue(&mut self, transaction: SignedTransaction) -> Result<(), Refusal> {
        // revm has checked all but the balance by the time that it looks at the nonce.
        let balance = self.account(transaction.signer()).balance;
        if environment(&transaction)
            .ensure_enough_balance(balance)
            .is_err()
        {
            return Err(Refusal::InsufficientFunds);
        }
        let key = (transaction.signer(), transaction.nonce());
        match self.queue.get(&key) {
            Some(old) if old.tx_hash() == transaction.tx_hash() => Err(Refusal::AlreadyQueued),
            Some(old) if old.max_fee_per_gas() >= transaction.max_fee_per_gas() => {
                Err(Refusal::Underpriced)
            }
            None if self.queue.size() >= limits::QUEUED_TRANSACTIONS => Err(Refusal::Limit(
                limits::QUEUED_TRANSACTIONS as u64,
                "transactions that wait for an earlier nonce",
            )),
            _ => {
                self.queue.insert_mut(key, transaction);
                Ok(())
            }
        }
    }

    /// Looks at every sender, since an EIP-7702 authorization moves the nonce of another.
    fn mine_queued(&mut self) {
        while let Some((key, transaction)) = self.first_due() {
            self.queue.remove_mut(&key);
            // One that has become invalid is dropped: its sender is no longer there to be told.
            let _ = self.mine(&transaction);
        }
    }

    fn first_due(&self) -> Option<((Address, u64), SignedTransaction)> {
        let mut next = self.queue.first();
        while let Some((&(sender, nonce), transaction)) = next {
            if nonce <= self.account(sender).nonce {
                return Some(((sender, nonce), transaction.clone()));
            }
            // Only the lowest nonce of each sender can be due.
            next = self
                .queue
                .range((sender, u64::MAX)..)
                .find(|(key, _)| key.0 != sender);
        }
        None
    }
}
