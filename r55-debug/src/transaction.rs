//! A transaction, with all that it takes to run it again but the state.

use std::convert::Infallible;

use eth_riscv_vm::{Exit, Machine};
use r55::revm::context::result::{EVMError, ResultAndState};
use r55::revm::context::{BlockEnv, CfgEnv, TxEnv};
use r55::revm::database::{InMemoryDB, WrapDatabaseRef};
use r55::revm::handler::MainnetContext;
use r55::revm::state::EvmState;
use r55::revm::{DatabaseRef, ExecuteEvm, InspectEvm, Inspector};
use r55::{Config, R55Evm};

use crate::coverage::{Counter, LineCounts, Lines};
use crate::whole_message::Listener;
use crate::{Contracts, Profile, Trace, prints::Printer, profiler::Profiler, recorder::Recorder};

type State<'a> = WrapDatabaseRef<&'a InMemoryDB>;
type Result<T> = std::result::Result<T, EVMError<Infallible>>;

/// What an inspector of a [`Transaction`] sees.
pub type Context<'a> = MainnetContext<State<'a>>;

/// A transaction and its surroundings. Each method takes the state from before it.
#[derive(Clone, Debug)]
pub struct Transaction {
    /// The transaction itself.
    pub tx: TxEnv,
    /// Its block.
    pub block: BlockEnv,
    /// The fork and its rules.
    pub cfg: CfgEnv,
    /// R55's limits, and the engine.
    pub config: Config,
}

impl Transaction {
    /// The one that this EVM ran last.
    pub fn latest(evm: &R55Evm<InMemoryDB>) -> Self {
        let context = evm.context();
        Self {
            tx: context.tx.clone(),
            block: context.block.clone(),
            cfg: context.cfg.clone(),
            config: evm.config().clone(),
        }
    }

    /// As much of `state` as the transaction that made these `changes` has read.
    pub fn state_read(state: &InMemoryDB, changes: &EvmState) -> InMemoryDB {
        let mut read = InMemoryDB::default();
        for (&address, account) in changes {
            let Ok(Some(mut info)) = state.basic_ref(address) else {
                continue;
            };
            let Ok(code) = state.code_by_hash_ref(info.code_hash);
            info.code = Some(code);
            read.insert_account_info(address, info);
            for &slot in account.storage.keys() {
                let Ok(value) = state.storage_ref(address, slot);
                let Ok(()) = read.insert_account_storage(address, slot, value);
            }
        }
        read
    }

    /// Runs it as a chain does.
    pub fn run(&self, state: &InMemoryDB) -> Result<ResultAndState> {
        self.evm(state).transact(self.tx.clone())
    }

    /// Runs it under a debugger, whose `driver` runs each machine to its next syscall.
    pub fn debug<'a, D: Inspector<Context<'a>>>(
        &self,
        state: &'a InMemoryDB,
        debugger: &mut D,
        driver: fn(&mut &mut D, &mut Machine) -> Exit,
    ) -> Result<(ResultAndState, Vec<r55::Fault>)> {
        let mut evm = self.evm(state).with_debugger(debugger, driver);
        Ok((evm.inspect_tx(self.tx.clone())?, evm.faults().to_vec()))
    }

    /// Its calls, and the backtraces of those that panicked or halted.
    pub fn trace(&self, state: &InMemoryDB, contracts: &Contracts) -> Result<Trace> {
        let mut recorder = Recorder::new(contracts);
        let (_, faults) = self.debug(state, &mut recorder, |it, machine| it.drive(machine))?;
        let (mut trace, abridged) = recorder.finish(&faults);
        for frame in abridged {
            let mut listener = Listener::new(&frame, self.config.max_frame_memory);
            self.debug(state, &mut listener, |it, machine| it.drive(machine))?;
            trace.backtraces[frame.backtrace].message = listener.finish();
        }
        Ok(trace)
    }

    /// Where the gas of its execution went.
    pub fn profile(&self, state: &InMemoryDB, contracts: &Contracts) -> Result<Profile> {
        let mut profiler = Profiler::new(contracts);
        self.debug(state, &mut profiler, |it, machine| it.drive(machine))?;
        Ok(profiler.finish())
    }

    /// Adds to `counts` those of the `lines` that it runs.
    pub fn cover(
        &self,
        state: &InMemoryDB,
        contracts: &Contracts,
        lines: &Lines,
        counts: &mut LineCounts,
    ) -> Result<()> {
        let mut counter = Counter::new(contracts);
        self.debug(state, &mut counter, |it, machine| it.drive(machine))?;
        counter.add_to(counts, lines);
        Ok(())
    }

    /// The lines that its contracts print. They are safe to show on a terminal.
    pub fn prints(&self, state: &InMemoryDB, contracts: &Contracts) -> Result<Vec<String>> {
        let mut printer = Printer::new(contracts, self.config.max_frame_memory);
        if contracts.all.iter().any(|it| it.printing.is_some()) {
            self.debug(state, &mut printer, |it, machine| it.drive(machine))?;
        }
        Ok(printer.finish())
    }

    fn evm<'a>(&self, state: &'a InMemoryDB) -> R55Evm<State<'a>> {
        let context = MainnetContext::new(WrapDatabaseRef(state), self.cfg.spec)
            .with_cfg(self.cfg.clone())
            .with_block(self.block.clone());
        R55Evm::with_config(context, self.config.clone())
    }
}
