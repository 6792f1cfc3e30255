//! Keeps the latest transaction, to explain it if the test fails, and shows each one's prints.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use r55::R55Evm;
use r55::revm::{database::InMemoryDB, state::EvmState};
use r55_debug::{Contracts, Transaction};

use crate::coverage::Coverage;

#[derive(Debug)]
pub(crate) struct History {
    pub(crate) contracts: Arc<Contracts>,
    pub(crate) latest: Option<Trace>,
    /// The latest that was no view. A test's assertions come after it, and are made of views.
    pub(crate) latest_sent: Option<Trace>,
    pub(crate) coverage: Option<Coverage>,
    /// While random cases are tried, nobody reads their prints or traces.
    pub(crate) is_quiet: bool,
}

impl History {
    pub(crate) fn record(&mut self, evm: &R55Evm<InMemoryDB>, changes: &EvmState) {
        let transaction = Transaction::latest(evm);
        let state = &evm.context().journaled_state.database;
        if let Some(coverage) = &mut self.coverage {
            coverage.record(&transaction, state, &self.contracts);
        }
        if self.is_quiet {
            return;
        }
        for line in transaction.prints(state, &self.contracts).iter().flatten() {
            println!("{line}");
        }
        self.latest = Some(Trace(Arc::new(Replay {
            transaction,
            state: Transaction::state_read(state, changes),
            contracts: self.contracts.clone(),
            is_shown: AtomicBool::new(false),
        })));
        self.latest_sent.clone_from(&self.latest);
    }

    /// Forgets the transactions so far.
    pub(crate) fn restart(&mut self, is_quiet: bool) {
        (self.latest, self.latest_sent, self.is_quiet) = (None, None, is_quiet);
    }
}

/// An assertion that fails knows nothing of the chain, but unwinds through it.
impl Drop for History {
    fn drop(&mut self) {
        if let Some(trace) = &self.latest
            && std::thread::panicking()
            && !trace.is_shown()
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

impl Trace {
    pub(crate) fn is_shown(&self) -> bool {
        self.0.is_shown.load(Ordering::Relaxed)
    }
}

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
