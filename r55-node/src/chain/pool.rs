//! Transactions that are not mined yet.
//!
//! One is *ready* if the nonces before it are used or here, and *queued* if not. That follows from
//! the state, so it is worked out when asked for.

use std::sync::Arc;

use alloy_consensus::Transaction;
use alloy_eips::Encodable2718;
use alloy_primitives::{Address, B256};
use rpds::RedBlackTreeMapSync;

use crate::{block::SignedTransaction, error::ReadError, limits, refusal::Refusal, state::State};

#[derive(Clone)]
pub(crate) struct Pool {
    by_sender: RedBlackTreeMapSync<(Address, u64), Arc<Waiting>>,
    arrivals: u64,
    bytes: usize,
}

pub(crate) struct Waiting {
    pub(crate) transaction: SignedTransaction,
    /// Lower for one that came earlier.
    pub(crate) arrival: u64,
}

impl Default for Pool {
    fn default() -> Self {
        Self {
            by_sender: RedBlackTreeMapSync::new_sync(),
            arrivals: 0,
            bytes: 0,
        }
    }
}

impl Pool {
    pub(crate) fn get(&self, sender: Address, nonce: u64) -> Option<&Arc<Waiting>> {
        self.by_sender.get(&(sender, nonce))
    }

    pub(crate) fn find(&self, hash: B256) -> Option<&SignedTransaction> {
        self.all().find(|waiting| *waiting.tx_hash() == hash)
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &SignedTransaction> {
        self.by_sender.values().map(|waiting| &waiting.transaction)
    }

    pub(super) fn first_of(&self, sender: Address) -> Option<&Arc<Waiting>> {
        self.all_of(sender).next()
    }

    /// The transaction with the lowest nonce of each sender.
    pub(super) fn firsts(&self) -> impl Iterator<Item = &Arc<Waiting>> {
        let after = |&(&(sender, _), _): &(&(Address, u64), _)| {
            let mut later = self.by_sender.range((sender, u64::MAX)..);
            later.find(|(key, _)| key.0 != sender)
        };
        std::iter::successors(self.by_sender.first(), after).map(|(_, waiting)| waiting)
    }

    /// The nonce that follows a sender's ready transactions.
    pub(crate) fn next_nonce(&self, state: &State, sender: Address) -> Result<u64, ReadError> {
        let mut nonce = state.account(sender)?.nonce;
        for (&(_, pooled), _) in self.by_sender.range((sender, nonce)..(sender, u64::MAX)) {
            if pooled != nonce {
                break;
            }
            nonce += 1;
        }
        Ok(nonce)
    }

    /// The ready transactions and the queued ones, each by sender and nonce.
    pub(crate) fn split(&self, state: &State) -> Result<[Vec<&Waiting>; 2], ReadError> {
        let (mut ready, mut queued) = (Vec::new(), Vec::new());
        for first in self.firsts() {
            let sender = first.transaction.signer();
            let gap = self.next_nonce(state, sender)?;
            for waiting in self.all_of(sender) {
                if waiting.transaction.nonce() < gap {
                    ready.push(&**waiting);
                } else {
                    queued.push(&**waiting);
                }
            }
        }
        Ok([ready, queued])
    }

    /// Takes a valid transaction, in place of one with the same nonce and a lower fee cap.
    pub(super) fn add(&mut self, state: &State, new: SignedTransaction) -> Result<(), Refusal> {
        let (sender, nonce) = (new.signer(), new.nonce());
        match self.get(sender, nonce).map(|old| &old.transaction) {
            Some(old) if old.tx_hash() == new.tx_hash() => return Err(Refusal::AlreadyQueued),
            Some(old) if old.max_fee_per_gas() >= new.max_fee_per_gas() => {
                return Err(Refusal::Underpriced);
            }
            Some(_) => self.remove(sender, nonce),
            None => self.check_room(state, sender, nonce)?,
        }
        self.bytes += new.encode_2718_len();
        Refusal::unless_within(self.bytes, limits::POOL_BYTES, "bytes in the pool")?;
        self.arrivals += 1;
        let waiting = Waiting {
            transaction: new,
            arrival: self.arrivals,
        };
        self.by_sender.insert_mut((sender, nonce), waiting.into());
        Ok(())
    }

    pub(super) fn remove(&mut self, sender: Address, nonce: u64) {
        if let Some(old) = self.get(sender, nonce) {
            self.bytes -= old.transaction.encode_2718_len();
            self.by_sender.remove_mut(&(sender, nonce));
        }
    }

    pub(crate) fn remove_if(&mut self, is_unwanted: impl Fn(&SignedTransaction) -> bool) {
        for transaction in self.clone().all().filter(|it| is_unwanted(it)) {
            self.remove(transaction.signer(), transaction.nonce());
        }
    }

    fn all_of(&self, sender: Address) -> impl Iterator<Item = &Arc<Waiting>> {
        let entries = self.by_sender.range((sender, 0)..=(sender, u64::MAX));
        entries.map(|(_, waiting)| waiting)
    }

    fn check_room(&self, state: &State, sender: Address, nonce: u64) -> Result<(), Refusal> {
        let count = self.by_sender.size() + 1;
        Refusal::unless_within(count, limits::POOL_TRANSACTIONS, "transactions in the pool")?;
        if count > limits::QUEUED_TRANSACTIONS && nonce > self.next_nonce(state, sender)? {
            let [_, queued] = self.split(state)?;
            let what = "transactions that wait for an earlier nonce";
            Refusal::unless_within(queued.len() + 1, limits::QUEUED_TRANSACTIONS, what)?;
        }
        Ok(())
    }
}
