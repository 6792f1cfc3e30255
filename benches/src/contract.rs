//! Whole transactions, repeated on one EVM and never committed.

use crate::{HAS_COMPILER, timing::Contender};
use alloy_sol_types::SolCall;
use anyhow::{Result, anyhow, ensure};
use eth_riscv_vm::Image;
use r55::revm::context::result::{ExecutionResult, ResultAndState};
use r55::revm::primitives::keccak256;
use r55::revm::primitives::{Address, Bytes, eip7825::TX_GAS_LIMIT_CAP, hardfork::SpecId};
use r55::revm::{Context, ExecuteEvm, MainBuilder, context::TxEnv, database::InMemoryDB};
use r55::revm::{handler::MainnetContext, state::EvmState};
use r55::testing::{Arguments, Chain};
use r55::{Config, Engine, R55Evm, Version};
use r55_compile::{Build, BuildOptions};
use std::{fmt::Debug, path::Path};

const MOST_WARM_UP_GAS: u64 = 10_000_000_000;

/// A transaction's outcome, and a contender that repeats it.
pub type Entry = (ResultAndState, Contender<'static>);

/// Builds these packages, as `r55 build` does.
pub fn build(workspace: &Path, packages: Vec<String>) -> Result<Build, r55_compile::Error> {
    let mut options = BuildOptions::new(workspace.join("Cargo.toml"));
    options.packages = packages;
    r55_compile::build(&options)
}

/// The creation code of a Rust contract.
pub fn rust_code(workspace: &Path, package: &str, name: &str) -> Result<Bytes> {
    let build = build(workspace, vec![package.into()])?;
    Ok(Chain::with_artifacts(build.artifact_dir()).creation_code(name)?)
}

pub struct Contract {
    pub chain: Chain,
    pub address: Address,
}

impl Contract {
    pub fn deploy(creation_code: &[u8], arguments: impl Arguments) -> Result<Self> {
        let mut chain = Chain::new();
        let address = chain.deploy_code(creation_code, arguments)?;
        Ok(Self { chain, address })
    }

    /// Puts the same instructions and data under another version's rules.
    pub fn set_version(&mut self, version: Version) -> Result<()> {
        let code = self.code();
        let code = Image {
            version,
            ..Image::parse(&code)?
        }
        .to_bytes()?;
        self.chain.set_code(self.address, code);
        Ok(())
    }

    pub fn code(&self) -> Bytes {
        self.chain.code(self.address)
    }

    pub fn code_len(&self) -> usize {
        self.code().len()
    }

    /// Makes the call on stock revm.
    pub fn on_revm(&self, call: &impl SolCall) -> Result<Entry> {
        repeating(
            context(self.chain.db()).build_mainnet(),
            self.transaction(call),
        )
    }

    /// With the default engine, the contender has run as long as a contract in use would have.
    pub fn on_r55(&self, engine: Engine, call: &impl SolCall) -> Result<Entry> {
        let mut config = Config::default();
        config.engine = engine;
        let cache = config.cache.clone();
        let evm = R55Evm::with_config(context(self.chain.db()), config);
        let (outcome, mut contender) = repeating(evm, self.transaction(call))?;
        if engine != Engine::Interpreter && HAS_COMPILER {
            let code = self.code();
            let program = cache.get_or_load(keccak256(&code).0, &code)?;
            let calls = 0..MOST_WARM_UP_GAS / outcome.result.tx_gas_used();
            for _ in calls.take_while(|_| !program.is_compiled()) {
                contender()?;
            }
            ensure!(program.is_compiled(), "the contract was not compiled");
        }
        Ok((outcome, contender))
    }

    pub fn transaction(&self, call: &impl SolCall) -> TxEnv {
        TxEnv::builder()
            .caller(Chain::SENDER)
            .nonce(self.chain.nonce(Chain::SENDER))
            .to(self.address)
            .gas_limit(TX_GAS_LIMIT_CAP)
            .data(call.abi_encode().into())
            .build_fill()
    }
}

pub fn context(state: &InMemoryDB) -> MainnetContext<InMemoryDB> {
    Context::new(state.clone(), SpecId::OSAKA)
}

pub fn repeating<E>(mut evm: E, transaction: TxEnv) -> Result<Entry>
where
    E: ExecuteEvm<Tx = TxEnv, ExecutionResult = ExecutionResult, State = EvmState> + 'static,
    E::Error: Debug,
{
    let mut run = move || {
        evm.transact(transaction.clone())
            .map_err(|error| anyhow!("{error:?}"))
    };
    let outcome = run()?;
    let contender = move || {
        let result = run()?.result;
        ensure!(result.is_success(), "a transaction failed: {result:?}");
        Ok(())
    };
    Ok((outcome, Box::new(contender)))
}
