//! Keeps the latest transaction, to explain it if the test fails, and shows each one's prints.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use r55::R55Evm;
use r55::revm::{database::InMemoryDB, state::EvmState};
use r55_debug::{Contracts, Transaction};

#[derive(Debug)]
pub(crate) struct History {
    pub(crate) contracts: Arc<Contracts>,
    pub(crate) latest: Option<Trace>,
}

impl History {
    pub(crate) fn record(&mut self, evm: &R55Evm<InMemoryDB>, changes: &EvmState) {
        let transaction = Transaction::latest(evm);
        let state = &evm.context().journaled_state.database;
        for line in transaction.prints(state, &self.contracts).iter().flatten() {
            println!("{line}");
        }
        self.latest = Some(Trace(Arc::new(Replay {
            transaction,
            state: Transaction::state_read(state, changes),
            contracts: self.contracts.clone(),
            is_shown: AtomicBool::new(false),
        })));
    }
}

/// An assertion that fails knows nothing of the chain, but unwinds through it.
impl Drop for History {
    fn drop(&mut self) {
        if let Some(trace) = &self.latest
            && std::thread::panicking()
            && !trace.0.is_shown.load(Ordering::Relaxed)
        {
            eprintln!("\nThe latest transaction:\n\n{trace}");
        }
    }
}

/// A transaction's tree of calls, and the backtraces of those that panicked or halted.
///
/// Displaying it runs the transaction again, so a test that never does pays nothing for it.
#[derive(Clone, Debug)]
pub struct Trace(Arc<Replay>);

#[derive(Debug)]
struct Replay {
    transaction: Transaction,
    state: InMemoryDB,
    contracts: Arc<Contracts>,
    is_shown: AtomicBool,
}

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let replay = &self.0;
        replay.is_shown.store(true, Ordering::Relaxed);
        match replay.transaction.trace(&replay.state, &replay.contracts) {
            Ok(trace) => {
                write!(f, "{trace}")?;
                let mut backtraces = trace.backtraces.iter();
                backtraces.try_for_each(|backtrace| write!(f, "\n\n{backtrace}"))
            }
            Err(error) => write!(f, "there is no trace: {error}"),
        }
    }
}
