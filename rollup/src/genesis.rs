//! What every node must agree on before the first block.

use alloy_evm::EvmEnv;
use r55::{Config, Schedule};
use revm::context::Block;
use serde::Deserialize;

use crate::{Fork, RollupBlock, RollupEvmFactory, RollupExecutorFactory, RollupReceipts};

/// The contents of a genesis file.
#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Genesis {
    /// The chain's EIP-155 id.
    pub chain_id: u64,
    /// The first block of [`Fork::Birch`].
    pub birch_block: u64,
    /// When R55 code runs. It need not follow the forks.
    pub r55: Schedule,
}

impl Genesis {
    /// This crate's `genesis.json`.
    pub fn example() -> Self {
        serde_json::from_str(include_str!("../genesis.json")).expect("genesis.json is valid")
    }

    /// The settings under which `block` runs.
    pub fn env(&self, block: RollupBlock) -> EvmEnv<Fork, RollupBlock> {
        let fork = if block.number() < self.birch_block {
            Fork::Alder
        } else {
            Fork::Birch
        };
        EvmEnv::new(fork.cfg_env().with_chain_id(self.chain_id), block)
    }

    /// What runs this chain's blocks. Keep it, since it holds the cache of RISC-V programs.
    pub fn executors(&self) -> RollupExecutorFactory {
        let evms = RollupEvmFactory::new(Config::with_schedule(self.r55.clone()));
        RollupExecutorFactory::new(RollupReceipts, self.clone(), evms)
    }
}
