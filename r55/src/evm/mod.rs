//! The adapter between revm and RISC-V frames. revm's generics stay within this module.

#[cfg(feature = "alloy-evm")]
pub(crate) mod alloy;
mod context;
mod creation;
mod evm_code;
mod execute;
mod frames;
mod inspect;
mod loading;
mod loads;
mod steps;
mod tables;

use core::fmt;

use revm::{
    Database, MainBuilder,
    context::{ContextTr, Evm},
    handler::{EthFrame, EthPrecompiles, MainnetContext, instructions::EthInstructions},
    interpreter::interpreter::EthInterpreter,
};

use crate::{Config, Fault, frame::Frames, terms::Terms};
use context::R55Context;
pub use context::{CodeLimits, HasCodeLimits};
use evm_code::PausingTable;
use loads::Loads;
use steps::Driver;
use tables::Tables;

/// A [`ChainEvm`] with mainnet's types, over any database, inspector and precompiles.
///
/// Drive it with revm's `ExecuteEvm`, `ExecuteCommitEvm`, `InspectEvm`, `InspectCommitEvm` and
/// system-call traits. Keep it between transactions: it reuses its machines.
pub type R55Evm<DB, I = (), P = EthPrecompiles> = ChainEvm<MainnetContext<DB>, I, P>;

/// An EVM that also runs R55 code, over any context, inspector, precompiles and instructions.
///
/// revm's traits for transactions drive it with Ethereum's handler. For a `Handler` of your own,
/// use [`transact_with`](Self::transact_with), [`inspect_with`](Self::inspect_with) and
/// [`system_call_with`](Self::system_call_with), and keep this type private to your EVM.
/// **Do not call `Handler::run` on it:** that refuses R55 creation data over Ethereum's limit.
///
/// Each transaction runs under what the [`Schedule`](crate::Schedule) says of the context's block,
/// so one EVM may be kept across any of its changes.
pub struct ChainEvm<CTX, I = (), P = EthPrecompiles, T = EthInstructions<EthInterpreter, CTX>> {
    // Never handed out, since its own `transact` would run an image as EVM code.
    inner: Evm<CTX, I, T, P, EthFrame>,
    driver: Driver<I>,
    r55: R55State<CTX>,
}

/// What R55 keeps beside revm's EVM.
struct R55State<CTX> {
    terms: Terms,
    frames: Frames,
    loads: Loads,
    pausing_table: PausingTable<CTX>,
    /// Whether a transaction has begun through this type's own methods. Its handler may then run
    /// several frames at depth 0.
    is_in_transaction: bool,
    /// The chain's own limits, during a transaction that is validated with R55's in their place.
    chains_limits: Option<CodeLimits>,
}

impl<DB: Database> R55Evm<DB> {
    /// An EVM with the default [`Config`]. As in revm, the context's fork is read once, here.
    pub fn new(context: MainnetContext<DB>) -> Self {
        Self::with_config(context, Config::default())
    }

    /// An EVM with its own schedule and limits, or with a cache that it shares.
    pub fn with_config(context: MainnetContext<DB>, config: Config) -> Self {
        Self::wrap(context.build_mainnet(), config)
    }
}

impl<CTX: ContextTr + HasCodeLimits, I, P, T> ChainEvm<CTX, I, P, T> {
    /// Adds R55 to a chain's own EVM. Contracts of both kinds use its instructions, gas and precompiles.
    pub fn wrap(evm: Evm<CTX, I, T, P, EthFrame>, config: Config) -> Self {
        Self {
            r55: R55State {
                terms: Terms::new(config, evm.ctx.block()),
                frames: Frames::default(),
                loads: Loads::default(),
                pausing_table: PausingTable::new(),
                is_in_transaction: false,
                chains_limits: None,
            },
            inner: evm,
            driver: |_, machine| machine.run(),
        }
    }
}

impl<CTX, I, P, T> ChainEvm<CTX, I, P, T> {
    /// Replaces the inspector, which only the `inspect` methods call.
    pub fn with_inspector<J>(self, inspector: J) -> ChainEvm<CTX, J, P, T> {
        self.with_debugger(inspector, |_, machine| machine.run())
    }

    /// An inspector that also runs the machines, for R55's own tools. No part of the API.
    #[doc(hidden)]
    pub fn with_debugger<J>(self, inspector: J, driver: Driver<J>) -> ChainEvm<CTX, J, P, T> {
        ChainEvm {
            inner: self.inner.with_inspector(inspector),
            driver,
            r55: self.r55,
        }
    }

    /// Replaces the precompiles.
    pub fn with_precompiles<Q>(self, precompiles: Q) -> ChainEvm<CTX, I, Q, T> {
        ChainEvm {
            inner: self.inner.with_precompiles(precompiles),
            driver: self.driver,
            r55: self.r55,
        }
    }

    /// The block, the configuration, the journal and the database.
    pub fn context(&self) -> &CTX {
        &self.inner.ctx
    }

    /// The context, to change between transactions.
    pub fn context_mut(&mut self) -> &mut CTX {
        &mut self.inner.ctx
    }

    /// Takes the context, and with it the database.
    pub fn into_context(self) -> CTX {
        self.inner.ctx
    }

    /// The inspector.
    pub fn inspector(&self) -> &I {
        &self.inner.inspector
    }

    /// The inspector, to take its findings or to reset it.
    pub fn inspector_mut(&mut self) -> &mut I {
        &mut self.inner.inspector
    }

    /// The context, the inspector and the precompiles together, as alloy-evm's `Evm` asks for them.
    pub fn components(&self) -> (&CTX, &I, &P) {
        let evm = &self.inner;
        (&evm.ctx, &evm.inspector, &evm.precompiles)
    }

    /// The same, to change between transactions.
    pub fn components_mut(&mut self) -> (&mut CTX, &mut I, &mut P) {
        let evm = &mut self.inner;
        (&mut evm.ctx, &mut evm.inspector, &mut evm.precompiles)
    }

    /// R55's settings.
    pub fn config(&self) -> &Config {
        &self.r55.terms.config
    }

    /// Why RISC-V frames halted in the latest transaction, in the order that they did.
    pub fn faults(&self) -> &[Fault] {
        &self.r55.frames.faults
    }

    /// Whether a RISC-V frame of the latest transaction reverted or halted, even if its caller
    /// carried on. A panic is a revert, and leaves no fault.
    pub fn has_failed_frame(&self) -> bool {
        self.r55.frames.has_failed || !self.faults().is_empty()
    }
}

impl<CTX, I, P, T> fmt::Debug for ChainEvm<CTX, I, P, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ChainEvm")
            .field("config", self.config())
            .finish_non_exhaustive()
    }
}
