//! The contracts that a transaction has called most recently, and what it has paid for in each.
//!
//! Their programs are held here whatever the cache does, so a page that was paid for stays decoded.

use alloc::sync::Arc;
use alloc::vec::Vec;

use eth_riscv_vm::{History, Program};
use revm::primitives::{Address, AddressSet, B256};

/// How many contracts a transaction remembers. It changes gas, and bounds what they hold in memory.
const REMEMBERED: usize = 16;

/// Code, by the account that has it and its hash. A constructor can give one address two codes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct CodeId(pub(super) Address, pub(super) B256);

/// One uninterrupted period for which a contract is remembered. If it is evicted and returns, its
/// program may be new and undecoded, so a call from the earlier period must not add to its history.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Stay(u64);

struct Contract {
    id: CodeId,
    stay: Stay,
    program: Arc<Program>,
    history: History,
}

#[derive(Default)]
pub(super) struct Recent {
    /// The latest last.
    contracts: Vec<Contract>,
    /// The other accounts that it has called.
    forgotten: AddressSet,
    latest_stay: Stay,
}

impl Recent {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.contracts.clear();
        if !self.forgotten.is_empty() {
            self.forgotten = AddressSet::default();
        }
    }

    /// For a call that is starting.
    #[inline]
    pub(super) fn recall(&mut self, id: CodeId) -> Option<(Arc<Program>, History, Stay)> {
        let index = self.contracts.iter().rposition(|it| it.id == id)?;
        self.contracts[index..].rotate_left(1);
        let contract = self.contracts.last_mut()?;
        Some((
            Arc::clone(&contract.program),
            contract.history.lend(),
            contract.stay,
        ))
    }

    /// The same, for a contract that is not remembered. Only its first call has free pages, since
    /// the price of touching a cold account is what pays for them.
    #[inline]
    pub(super) fn add(
        &mut self,
        id: CodeId,
        program: &Arc<Program>,
        free_pages: u32,
    ) -> (History, Stay) {
        let is_first = self.forgotten.is_empty() || !self.forgotten.contains(&id.0);
        if self.contracts.len() == REMEMBERED {
            self.forgotten.insert(self.contracts.remove(0).id.0);
        }
        self.latest_stay.0 += 1;
        self.contracts.push(Contract {
            id,
            stay: self.latest_stay,
            program: Arc::clone(program),
            history: History::default(),
        });
        let free_pages = if is_first { free_pages } else { 0 };
        (History::with_free_pages(free_pages), self.latest_stay)
    }

    /// For a call that has returned or reverted, or that waits for a child. A halt is not recorded,
    /// since the pages that a call reaches before it runs out of gas depend on the engine.
    #[inline]
    pub(super) fn record(&mut self, stay: Stay, history: &History, has_ended: bool) {
        if let Some(contract) = self.contracts.iter_mut().rfind(|it| it.stay == stay) {
            contract.history.learn(history);
            if has_ended {
                contract.history.take_back(history);
            }
        }
    }
}
