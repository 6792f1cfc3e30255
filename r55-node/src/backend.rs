//! What all connections share.

use std::{
    collections::{BTreeMap, HashSet},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use alloy_primitives::Address;
use tokio::sync::watch;

use crate::{chain::Chain, refusal::Refusal, rpc::Filters};

pub(crate) struct Backend {
    head: watch::Sender<Arc<Chain>>,
    /// Held for the whole of each change, so changes take turns. No reader takes it.
    writer: Mutex<Snapshots>,
    impersonated: Mutex<HashSet<Address>>,
    filters: Mutex<Filters>,
}

#[derive(Default)]
struct Snapshots {
    chains: BTreeMap<u64, Arc<Chain>>,
    next_id: u64,
}

impl Backend {
    pub(crate) fn new(chain_id: u64) -> Self {
        Self {
            head: watch::Sender::new(Arc::new(Chain::new(chain_id))),
            writer: Mutex::default(),
            impersonated: Mutex::default(),
            filters: Mutex::default(),
        }
    }

    /// The chain as it is now. Later changes leave it as it is.
    pub(crate) fn chain(&self) -> Arc<Chain> {
        self.head.borrow().clone()
    }

    pub(crate) fn watch(&self) -> watch::Receiver<Arc<Chain>> {
        self.head.subscribe()
    }

    /// Changes a copy of the chain, which becomes the chain only if the change succeeds.
    pub(crate) fn change<T>(
        &self,
        change: impl FnOnce(&mut Chain) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let _turn = lock(&self.writer);
        let mut chain = Chain::clone(&self.chain());
        let result = change(&mut chain)?;
        self.head.send_replace(Arc::new(chain));
        Ok(result)
    }

    pub(crate) fn snapshot(&self) -> u64 {
        let mut snapshots = lock(&self.writer);
        let id = snapshots.next_id;
        snapshots.next_id += 1;
        snapshots.chains.insert(id, self.chain());
        id
    }

    /// Goes back to a snapshot, which uses up that one and all later ones.
    pub(crate) fn revert(&self, id: u64) -> bool {
        let mut snapshots = lock(&self.writer);
        let Some(chain) = snapshots.chains.remove(&id) else {
            return false;
        };
        snapshots.chains.split_off(&id);
        self.head.send_replace(chain);
        true
    }

    pub(crate) fn impersonated(&self) -> MutexGuard<'_, HashSet<Address>> {
        lock(&self.impersonated)
    }

    pub(crate) fn filters(&self) -> MutexGuard<'_, Filters> {
        lock(&self.filters)
    }
}

/// A panic fails its own request only: a change is published whole or not at all.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
