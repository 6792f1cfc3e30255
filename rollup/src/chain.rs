//! A chain in memory, which stands in for a node.

use alloy_consensus::Receipt;
use alloy_evm::{
    EvmEnv, EvmFactory,
    block::{BlockExecutionError, BlockExecutor, BlockExecutorFactory},
    eth::EthBlockExecutionCtx,
};
use revm::{
    DatabaseRef,
    context::{BlockEnv, result::ExecutionResult},
    database::InMemoryDB,
    primitives::{Address, B256, Bytes, U256},
    state::AccountInfo,
};

use crate::{
    Fork, Genesis, L1Origin, RollupBlock, RollupEnvelope, RollupExecutorFactory, RollupHalt,
};

const BLOCK_GAS: u64 = 30_000_000;
const BLOCK_SECONDS: u64 = 2;

/// The rollup's state, and what adds blocks to it.
#[derive(Clone, Debug)]
pub struct Rollup {
    /// The accounts, of which there are none at first.
    pub db: InMemoryDB,
    /// The number of the latest block.
    pub head: u64,
    /// The L1 block that the next block follows.
    pub l1: L1Origin,
    /// What runs the blocks.
    pub executors: RollupExecutorFactory,
}

impl Rollup {
    /// Every block's base fee, in wei.
    pub const BASE_FEE: u64 = 1_000;
    /// Every block's beneficiary.
    pub const SEQUENCER: Address = Address::repeat_byte(0x5e);

    /// The chain before its first block.
    pub fn new(genesis: &Genesis, l1: L1Origin) -> Self {
        Self {
            db: InMemoryDB::default(),
            head: 0,
            l1,
            executors: genesis.executors(),
        }
    }

    /// The settings under which the next block runs.
    pub fn next_env(&self) -> EvmEnv<Fork, RollupBlock> {
        let number = self.head + 1;
        let base = BlockEnv {
            number: U256::from(number),
            timestamp: U256::from(number * BLOCK_SECONDS),
            beneficiary: Self::SEQUENCER,
            gas_limit: BLOCK_GAS,
            basefee: Self::BASE_FEE,
            ..BlockEnv::default()
        };
        self.executors.spec().env(RollupBlock { base, l1: self.l1 })
    }

    /// Runs the next block, and returns each transaction's result and receipt.
    ///
    /// # Errors
    /// If the block is invalid. The chain is then as it was.
    pub fn add_block(
        &mut self,
        transactions: &[RollupEnvelope],
    ) -> Result<Vec<(ExecutionResult<RollupHalt>, Receipt)>, BlockExecutionError> {
        let mut db = self.db.clone();
        let evms = self.executors.evm_factory();
        let evm = evms.create_evm(&mut db, self.next_env());
        let context = EthBlockExecutionCtx {
            parent_beacon_block_root: Some(self.l1.beacon_root),
            // Nothing reads this before Prague.
            parent_hash: B256::ZERO,
            ommers: &[],
            withdrawals: None,
            extra_data: Bytes::new(),
            tx_count_hint: Some(transactions.len()),
            slot_number: None,
        };
        let mut executor = self.executors.create_executor(evm, context);

        executor.apply_pre_execution_changes()?;
        let mut results = Vec::new();
        for tx in transactions {
            let tx = tx.recover().map_err(BlockExecutionError::other)?;
            let output = executor.execute_transaction_without_commit(tx)?;
            results.push(output.result.result.clone());
            executor.commit_transaction(output);
        }
        let block = executor.apply_post_execution_changes()?;

        self.db = db;
        self.head += 1;
        Ok(results.into_iter().zip(block.receipts).collect())
    }

    /// An account's balance, nonce and code.
    pub fn account(&self, address: Address) -> AccountInfo {
        let Ok(account) = self.db.basic_ref(address);
        account.unwrap_or_default()
    }
}
