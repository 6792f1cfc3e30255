//! R55 behind alloy-evm's traits, through which reth runs an EVM.

use alloy_evm::{Database, Evm, EvmEnv, EvmFactory, precompiles::PrecompilesMap};
use revm::{
    Context, ExecuteEvm, InspectEvm, Inspector, MainContext, SystemCallEvm,
    context::{
        BlockEnv, CfgEnv, DBErrorMarker, TxEnv,
        result::{EVMError, HaltReason, ResultAndState},
    },
    handler::{EthPrecompiles, MainnetContext},
    inspector::NoOpInspector,
    primitives::{Address, Bytes, hardfork::SpecId},
};

use super::R55Evm;
use crate::Config;

/// Takes the place of alloy-evm's `EthEvmFactory`. Its EVMs, and its clones', share one cache.
///
/// Each EVM follows the configuration's [`Schedule`](crate::Schedule) by its own block.
#[derive(Clone, Debug, Default)]
pub struct R55EvmFactory {
    config: Config,
}

impl R55EvmFactory {
    /// A factory whose EVMs have this schedule, these limits and this cache.
    pub fn new(config: Config) -> Self {
        Self { config }
    }

    fn build<DB: Database, I>(
        &self,
        db: DB,
        env: EvmEnv,
        inspector: I,
        inspect: bool,
    ) -> AlloyEvm<DB, I> {
        let precompiles = EthPrecompiles::new(env.cfg_env.spec).into();
        let context = Context::mainnet()
            .with_block(env.block_env)
            .with_cfg(env.cfg_env)
            .with_db(db);
        let evm = R55Evm::with_config(context, self.config.clone());
        AlloyEvm {
            evm: evm.with_inspector(inspector).with_precompiles(precompiles),
            inspect,
        }
    }
}

impl EvmFactory for R55EvmFactory {
    type Evm<DB: Database, I: Inspector<MainnetContext<DB>>> = AlloyEvm<DB, I>;
    type Context<DB: Database> = MainnetContext<DB>;
    type Tx = TxEnv;
    type Error<E: DBErrorMarker> = EVMError<E>;
    type HaltReason = HaltReason;
    type Spec = SpecId;
    type BlockEnv = BlockEnv;
    type Precompiles = PrecompilesMap;

    fn create_evm<DB: Database>(&self, db: DB, env: EvmEnv) -> AlloyEvm<DB, NoOpInspector> {
        self.build(db, env, NoOpInspector, false)
    }

    fn create_evm_with_inspector<DB: Database, I: Inspector<MainnetContext<DB>>>(
        &self,
        db: DB,
        env: EvmEnv,
        inspector: I,
    ) -> AlloyEvm<DB, I> {
        self.build(db, env, inspector, true)
    }
}

/// An [`R55Evm`] as alloy-evm's `Evm`, whose method names would clash with revm's on one type.
#[derive(Debug)]
pub struct AlloyEvm<DB: Database, I> {
    evm: R55Evm<DB, I, PrecompilesMap>,
    inspect: bool,
}

impl<DB: Database, I> AlloyEvm<DB, I> {
    /// The EVM inside, for its context and its faults.
    pub fn r55(&self) -> &R55Evm<DB, I, PrecompilesMap> {
        &self.evm
    }
}

impl<DB: Database, I: Inspector<MainnetContext<DB>>> Evm for AlloyEvm<DB, I> {
    type DB = DB;
    type Tx = TxEnv;
    type Error = EVMError<DB::Error>;
    type HaltReason = HaltReason;
    type Spec = SpecId;
    type BlockEnv = BlockEnv;
    type Precompiles = PrecompilesMap;
    type Inspector = I;

    fn block(&self) -> &BlockEnv {
        &self.evm.context().block
    }

    fn cfg_env(&self) -> &CfgEnv {
        &self.evm.context().cfg
    }

    fn chain_id(&self) -> u64 {
        self.cfg_env().chain_id
    }

    fn transact_raw(&mut self, tx: TxEnv) -> Result<ResultAndState, Self::Error> {
        if self.inspect {
            self.evm.inspect_tx(tx)
        } else {
            self.evm.transact(tx)
        }
    }

    fn transact_system_call(
        &mut self,
        caller: Address,
        contract: Address,
        data: Bytes,
    ) -> Result<ResultAndState, Self::Error> {
        self.evm.system_call_with_caller(caller, contract, data)
    }

    fn finish(self) -> (DB, EvmEnv) {
        let context = self.evm.into_context();
        (
            context.journaled_state.database,
            EvmEnv::new(context.cfg, context.block),
        )
    }

    fn set_inspector_enabled(&mut self, enabled: bool) {
        self.inspect = enabled;
    }

    fn components(&self) -> (&DB, &I, &PrecompilesMap) {
        let (context, inspector, precompiles) = self.evm.components();
        (&context.journaled_state.database, inspector, precompiles)
    }

    fn components_mut(&mut self) -> (&mut DB, &mut I, &mut PrecompilesMap) {
        let (context, inspector, precompiles) = self.evm.components_mut();
        (
            &mut context.journaled_state.database,
            inspector,
            precompiles,
        )
    }
}
