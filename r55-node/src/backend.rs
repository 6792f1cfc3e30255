//! What all connections share.

use std::{
    collections::{BTreeMap, HashSet},
    sync::{
        Arc, Mutex, MutexGuard,
        atomic::{AtomicBool, Ordering},
        mpsc::SyncSender,
    },
};

use alloy_primitives::{Address, B256};
use tokio::sync::{Semaphore, watch};

use crate::{
    Account, Mining,
    block::SignedTransaction,
    chain::{Chain, Failure, Genesis},
    limits, lock,
    refusal::Refusal,
    rpc::Filters,
};

pub(crate) struct Backend {
    pub(crate) accounts: Vec<Account>,
    /// What `anvil_reset` starts again from.
    pub(crate) genesis: Genesis,
    pub(crate) is_logging: AtomicBool,
    /// Each request that waits for its receipt holds a thread, so they must not take them all.
    pub(crate) receipt_waiters: Semaphore,
    head: watch::Sender<Arc<Chain>>,
    mining: watch::Sender<Mining>,
    /// Held for the whole of each change, so changes take turns. No reader takes it.
    writer: Mutex<()>,
    snapshots: Mutex<Snapshots>,
    impersonated: Mutex<Impersonated>,
    filters: Mutex<Filters>,
    observer: Option<SyncSender<Failure>>,
}

#[derive(Default)]
struct Snapshots {
    chains: BTreeMap<u64, Arc<Chain>>,
    next_id: u64,
}

/// The senders that need no key.
#[derive(Default)]
pub(crate) struct Impersonated {
    pub(crate) everyone: bool,
    pub(crate) addresses: HashSet<Address>,
}

impl Backend {
    pub(crate) fn new(
        chain: Chain,
        genesis: Genesis,
        accounts: Vec<Account>,
        mining: Mining,
        observer: Option<SyncSender<Failure>>,
    ) -> Self {
        Self {
            accounts,
            genesis,
            is_logging: true.into(),
            receipt_waiters: Semaphore::new(limits::RECEIPT_WAITERS),
            head: watch::Sender::new(Arc::new(chain)),
            mining: watch::Sender::new(mining),
            writer: Mutex::default(),
            snapshots: Mutex::default(),
            impersonated: Mutex::default(),
            filters: Mutex::default(),
            observer,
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
        self.publish(chain, self.mining())?;
        Ok(result)
    }

    /// Mines a transaction or pools it, within a [change](Self::change).
    pub(crate) fn submit(
        &self,
        chain: &mut Chain,
        sent: SignedTransaction,
    ) -> Result<B256, Refusal> {
        let hash = *sent.tx_hash();
        match self.mining() {
            Mining::Automatic => chain.mine_at_once(sent)?,
            _ => chain.add_to_pool(sent)?,
        }
        Ok(hash)
    }

    pub(crate) fn mining(&self) -> Mining {
        *self.mining.borrow()
    }

    pub(crate) fn watch_mining(&self) -> watch::Receiver<Mining> {
        self.mining.subscribe()
    }

    /// Going back to automatic mining first mines what is ready, in one block.
    pub(crate) fn set_mining(&self, mining: Mining) -> Result<(), Refusal> {
        let _turn = lock(&self.writer);
        let mut chain = Chain::clone(&self.chain());
        let [ready, _] = chain.pool.split(&chain.state)?;
        if mining == Mining::Automatic && !ready.is_empty() {
            chain.mine_from_pool()?;
        }
        self.publish(chain, mining)?;
        self.mining.send_replace(mining);
        Ok(())
    }

    /// How much later than now a transaction that is sent now may be mined, in seconds.
    pub(crate) fn mining_delay(&self, chain: &Chain) -> u64 {
        match self.mining() {
            _ if !chain.clock.is_running() => 0,
            Mining::Interval(interval) => interval.as_secs().saturating_add(1),
            _ => 1,
        }
    }

    pub(crate) fn snapshot(&self) -> u64 {
        let _turn = lock(&self.writer);
        let mut snapshots = lock(&self.snapshots);
        let id = snapshots.next_id;
        snapshots.next_id += 1;
        snapshots.chains.insert(id, self.chain());
        id
    }

    pub(crate) fn snapshots(&self) -> BTreeMap<u64, Arc<Chain>> {
        lock(&self.snapshots).chains.clone()
    }

    /// Goes back to a snapshot, which uses up that one and all later ones.
    pub(crate) fn revert(&self, id: u64) -> Result<bool, Refusal> {
        let _turn = lock(&self.writer);
        let Some(chain) = lock(&self.snapshots).chains.get(&id).cloned() else {
            return Ok(false);
        };
        self.publish(Chain::clone(&chain), self.mining())?;
        lock(&self.snapshots).chains.split_off(&id);
        Ok(true)
    }

    /// Puts another chain in this one's place, and forgets the snapshots.
    pub(crate) fn reset(
        &self,
        start: impl FnOnce(&Chain) -> Result<Chain, Refusal>,
    ) -> Result<(), Refusal> {
        let _turn = lock(&self.writer);
        self.publish(start(&self.chain())?, self.mining())?;
        lock(&self.snapshots).chains.clear();
        Ok(())
    }

    pub(crate) fn report(&self, failures: impl IntoIterator<Item = Failure>) {
        if let Some(observer) = &self.observer
            && self.is_logging.load(Ordering::Relaxed)
        {
            for failure in failures {
                // A log that falls behind must not hold up the chain.
                let _ = observer.try_send(failure);
            }
        }
    }

    pub(crate) fn key_of(&self, address: Address) -> Result<&Account, Refusal> {
        let found = self.accounts.iter().find(|it| it.address == address);
        found.ok_or(Refusal::NoSigner(address))
    }

    pub(crate) fn impersonated(&self) -> MutexGuard<'_, Impersonated> {
        lock(&self.impersonated)
    }

    pub(crate) fn filters(&self) -> MutexGuard<'_, Filters> {
        lock(&self.filters)
    }

    /// Saves the chain before any reader can see it, so that no crash loses a receipt once served.
    fn publish(&self, mut chain: Chain, mining: Mining) -> Result<(), Refusal> {
        if mining == Mining::Automatic {
            chain.mine_due()?;
        }
        chain.commit()?;
        let failures = std::mem::take(&mut chain.failures);
        self.head.send_replace(Arc::new(chain));
        self.report(failures);
        Ok(())
    }
}
