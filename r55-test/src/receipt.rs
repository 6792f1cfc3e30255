//! What a successful transaction did.

use eth_riscv_runtime::event::Event;
use eth_riscv_runtime::primitives::{Address, Log};
use r55::testing;

/// The outcome of a transaction that succeeded.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Receipt<R> {
    /// The function's result, or the handle on a new contract.
    pub returned: R,
    /// The gas that the sender pays for: the 21,000 included, and the refund taken off.
    pub gas_used: u64,
    /// The logs, in order.
    pub logs: Vec<Log>,
}

impl<R> Receipt<R> {
    pub(crate) fn new(returned: R, receipt: testing::Receipt) -> Self {
        Self {
            returned,
            gas_used: receipt.gas_used,
            logs: receipt.logs,
        }
    }

    /// Whether any contract logged exactly this event.
    #[must_use]
    pub fn emitted(&self, event: impl Event) -> bool {
        self.logs.iter().any(|log| records(log, &event))
    }

    /// Whether the contract at this address logged exactly this event.
    #[must_use]
    pub fn emitted_by(&self, contract: Address, event: impl Event) -> bool {
        let mut logs = self.logs.iter();
        logs.any(|log| log.address == contract && records(log, &event))
    }
}

fn records(log: &Log, event: &impl Event) -> bool {
    event.with_log(|topics, data| log.topics() == topics && *log.data.data == *data)
}
