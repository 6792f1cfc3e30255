//! A node, which has only what it has read from its genesis file and its own disk.

use alloy_evm::EthEvmFactory;
use alloy_primitives::B256;
use r55::revm::{Context, MainContext};
use r55::{Config, Engine, ProgramCache, R55Evm, R55EvmFactory};

use super::block::{Block, Outcome, chain_rules, environment};
use super::executor::{EvmPerBlock, Executor};
use super::genesis::GenesisFile;
use super::state::{State, Stored};
use super::timeline::Time;

/// Too small for all of the chain's programs.
const SMALL_CACHE: usize = 1 << 20;

#[derive(Clone, Copy)]
pub(super) enum Client {
    /// Both JITs, the default cache, and a new EVM for each block.
    Tiered,
    /// The interpreter, a small cache, and one EVM for all blocks.
    Interpreting,
    /// revm without R55.
    Stock,
}

pub(super) struct Node {
    client: Client,
    genesis_file: String,
    pub config: Config,
    executor: Box<dyn Executor>,
}

impl Node {
    pub(super) fn new(client: Client, genesis_file: &str) -> Self {
        Self::start(client, genesis_file, None)
    }

    fn start(client: Client, genesis_file: &str, disk: Option<Stored>) -> Self {
        let genesis: GenesisFile = serde_json::from_str(genesis_file).unwrap();
        let state = State::new(disk.unwrap_or(genesis.state));
        let mut config = Config::with_schedule(genesis.schedule);
        let executor: Box<dyn Executor> = match client {
            Client::Tiered => {
                config.engine = Engine::Tiered;
                Box::new(EvmPerBlock::new(R55EvmFactory::new(config.clone()), state))
            }
            Client::Interpreting => {
                config.engine = Engine::Interpreter;
                config.cache = ProgramCache::new(SMALL_CACHE);
                let context = Context::mainnet().with_cfg(chain_rules()).with_db(state);
                Box::new(R55Evm::with_config(context, config.clone()))
            }
            Client::Stock => Box::new(EvmPerBlock::new(EthEvmFactory::default(), state)),
        };
        Self {
            client,
            genesis_file: genesis_file.to_owned(),
            config,
            executor,
        }
    }

    /// Keeps nothing but the state, and that only as text.
    pub(super) fn restart(&mut self) {
        let disk = serde_json::to_string(&self.state().stored).unwrap();
        let disk = serde_json::from_str(&disk).unwrap();
        *self = Self::start(self.client, &self.genesis_file, Some(disk));
    }

    /// Returns how many programs it has prepared.
    pub(super) fn warm_cache(&mut self, head: Time) -> usize {
        let codes = self.executor.state().stored.codes.values().cloned();
        self.config.warm_cache(codes, &environment(head))
    }

    /// The outcome of each transaction, and the state root.
    pub(super) fn import(&mut self, block: &Block) -> (Vec<Outcome>, B256) {
        self.state().begin_block(block.time.number);
        (self.executor.execute(block), self.state().root())
    }

    pub(super) fn state(&mut self) -> &mut State {
        self.executor.state()
    }
}
