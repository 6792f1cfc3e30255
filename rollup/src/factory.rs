//! Puts the rollup's EVM together, and adds R55 to it.

use alloy_evm::{Database, Evm, EvmEnv, EvmFactory, precompiles::PrecompilesMap};
use r55::{ChainEvm, Config};
use revm::{
    Inspector,
    context::{self, DBErrorMarker, result::EVMError},
    inspector::NoOpInspector,
};

use crate::{
    Fork, RollupBlock, RollupContext, RollupEvm, RollupHalt, RollupTx, precompile::precompiles,
};

/// Takes the place of alloy-evm's `EthEvmFactory`. Its EVMs share one cache of RISC-V programs.
#[derive(Clone, Debug)]
pub struct RollupEvmFactory {
    r55: Config,
}

impl RollupEvmFactory {
    /// A factory whose EVMs have this schedule, these limits and this cache.
    pub fn new(r55: Config) -> Self {
        Self { r55 }
    }
}

impl EvmFactory for RollupEvmFactory {
    type Evm<DB: Database, I: Inspector<RollupContext<DB>>> = RollupEvm<DB, I>;
    type Context<DB: Database> = RollupContext<DB>;
    type Tx = RollupTx;
    type Error<E: DBErrorMarker> = EVMError<E>;
    type HaltReason = RollupHalt;
    type Spec = Fork;
    type BlockEnv = RollupBlock;
    type Precompiles = PrecompilesMap;

    fn create_evm<DB: Database>(
        &self,
        db: DB,
        env: EvmEnv<Fork, RollupBlock>,
    ) -> RollupEvm<DB, NoOpInspector> {
        let mut evm = self.create_evm_with_inspector(db, env, NoOpInspector);
        evm.disable_inspector();
        evm
    }

    fn create_evm_with_inspector<DB: Database, I: Inspector<RollupContext<DB>>>(
        &self,
        db: DB,
        env: EvmEnv<Fork, RollupBlock>,
        inspector: I,
    ) -> RollupEvm<DB, I> {
        let fork = env.cfg_env.spec;
        let context = RollupContext::new(db, fork)
            .with_cfg(env.cfg_env)
            .with_block(env.block_env);
        let (instructions, precompiles) = (fork.instructions(), precompiles(fork));
        let evm = context::Evm::new_with_inspector(context, inspector, instructions, precompiles);
        RollupEvm {
            inner: ChainEvm::wrap(evm, self.r55.clone()),
            inspect: true,
        }
    }
}
