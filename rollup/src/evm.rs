//! Runs transactions on R55's EVM with the rollup's handler, behind alloy-evm's trait.

use alloy_evm::{Database, Evm, EvmEnv, precompiles::PrecompilesMap};
use r55::{ChainEvm, Fault};
use revm::{
    Context, Inspector,
    context::{
        CfgEnv, JournalTr, TxEnv,
        result::{EVMError, ExecutionResult, ResultAndState},
    },
    handler::SystemCallTx,
    primitives::{Address, Bytes},
};

use crate::{Fork, RollupBlock, RollupHalt, RollupTx, Source, handler::RollupHandler};

/// Takes the place of revm's `MainnetContext`.
pub type RollupContext<DB> = Context<RollupBlock, RollupTx, CfgEnv<Fork>, DB>;

/// Takes the place of alloy-evm's `EthEvm`.
#[derive(Debug)]
pub struct RollupEvm<DB: Database, I> {
    // Not public, since revm's `transact` on it would use Ethereum's handler.
    pub(crate) inner: ChainEvm<RollupContext<DB>, I, PrecompilesMap>,
    pub(crate) inspect: bool,
}

impl<DB: Database, I> RollupEvm<DB, I> {
    /// Why RISC-V frames halted in the latest transaction that ran.
    pub fn faults(&self) -> &[Fault] {
        self.inner.faults()
    }

    /// Empties the journal, even after an error.
    fn with_state<E>(
        &mut self,
        result: Result<ExecutionResult<RollupHalt>, E>,
    ) -> Result<ResultAndState<RollupHalt>, E> {
        let state = self.inner.context_mut().journaled_state.finalize();
        Ok(ResultAndState::new(result?, state))
    }
}

impl<DB: Database, I: Inspector<RollupContext<DB>>> Evm for RollupEvm<DB, I> {
    type DB = DB;
    type Tx = RollupTx;
    type Error = EVMError<DB::Error>;
    type HaltReason = RollupHalt;
    type Spec = Fork;
    type BlockEnv = RollupBlock;
    type Precompiles = PrecompilesMap;
    type Inspector = I;

    fn transact_raw(&mut self, tx: RollupTx) -> Result<ResultAndState<RollupHalt>, Self::Error> {
        // `Handler::run` would hold R55 creation data to Ethereum's limit.
        let result = if self.inspect {
            self.inner.inspect_with(&mut RollupHandler::new(), tx)
        } else {
            self.inner.transact_with(&mut RollupHandler::new(), tx)
        };
        self.with_state(result)
    }

    fn transact_system_call(
        &mut self,
        caller: Address,
        contract: Address,
        data: Bytes,
    ) -> Result<ResultAndState<RollupHalt>, Self::Error> {
        let tx = RollupTx {
            base: TxEnv::new_system_tx_with_caller(caller, contract, data),
            source: Source::Node,
        };
        let result = self.inner.system_call_with(&mut RollupHandler::new(), tx);
        self.with_state(result)
    }

    fn block(&self) -> &RollupBlock {
        &self.inner.context().block
    }

    fn cfg_env(&self) -> &CfgEnv<Fork> {
        &self.inner.context().cfg
    }

    fn chain_id(&self) -> u64 {
        self.cfg_env().chain_id
    }

    fn finish(self) -> (DB, EvmEnv<Fork, RollupBlock>) {
        let context = self.inner.into_context();
        let env = EvmEnv::new(context.cfg, context.block);
        (context.journaled_state.database, env)
    }

    fn set_inspector_enabled(&mut self, enabled: bool) {
        self.inspect = enabled;
    }

    fn components(&self) -> (&DB, &I, &PrecompilesMap) {
        let (context, inspector, precompiles) = self.inner.components();
        (&context.journaled_state.database, inspector, precompiles)
    }

    fn components_mut(&mut self) -> (&mut DB, &mut I, &mut PrecompilesMap) {
        let (context, inspector, precompiles) = self.inner.components_mut();
        (
            &mut context.journaled_state.database,
            inspector,
            precompiles,
        )
    }
}
