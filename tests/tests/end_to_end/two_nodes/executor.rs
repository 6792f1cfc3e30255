//! The two ways in which a node drives its EVM.

use alloy_consensus::{Receipt, SignableTransaction, TxEnvelope, transaction::Recovered};
use alloy_evm::block::{BlockExecutionError, BlockExecutor, BlockValidationError};
use alloy_evm::eth::{EthBlockExecutionCtx, EthBlockExecutor};
use alloy_evm::eth::{receipt_builder::AlloyReceiptBuilder, spec::EthSpec};
use alloy_evm::{EvmEnv, EvmFactory, FromRecoveredTx};
use alloy_primitives::{B256, Signature};
use r55::R55Evm;
use r55::revm::context::result::{EVMError, HaltReason, InvalidTransaction};
use r55::revm::context::{BlockEnv, ContextTr, TxEnv};
use r55::revm::primitives::hardfork::SpecId;
use r55::revm::{ExecuteCommitEvm, ExecuteEvm, SystemCallCommitEvm};

use super::block::{Block, Executed, Outcome, chain_rules, environment};
use super::genesis::BEACON_ROOTS;
use super::state::State;

pub(super) trait Executor {
    fn state(&mut self) -> &mut State;
    fn execute(&mut self, block: &Block) -> Vec<Outcome>;
}

/// alloy-evm's block executor, with a new EVM for each block, as in reth.
pub(super) struct EvmPerBlock<F> {
    factory: F,
    state: State,
    forks: EthSpec,
}

impl<F> EvmPerBlock<F> {
    pub(super) fn new(factory: F, state: State) -> Self {
        Self {
            factory,
            state,
            forks: EthSpec::mainnet(),
        }
    }
}

impl<F> Executor for EvmPerBlock<F>
where
    F: EvmFactory<Tx = TxEnv, Spec = SpecId, BlockEnv = BlockEnv, HaltReason = HaltReason>,
{
    fn state(&mut self) -> &mut State {
        &mut self.state
    }

    fn execute(&mut self, block: &Block) -> Vec<Outcome> {
        let env = EvmEnv::new(chain_rules(), environment(block.time));
        let evm = self.factory.create_evm(&mut self.state, env);
        let context = EthBlockExecutionCtx {
            parent_hash: B256::ZERO,
            parent_beacon_block_root: Some(block.beacon_root),
            ommers: &[],
            withdrawals: None,
            extra_data: Default::default(),
            tx_count_hint: None,
            slot_number: None,
        };
        let receipts = AlloyReceiptBuilder::default();
        let mut executor = EthBlockExecutor::new(evm, context, &self.forks, receipts);
        executor.apply_pre_execution_changes().unwrap();

        let outcomes = block.transactions.iter().map(|tx| {
            let signed = tx.body.clone().into_signed(Signature::test_signature());
            let signed = Recovered::new_unchecked(TxEnvelope::from(signed), tx.sender);
            let pending = executor.execute_transaction_without_commit(&signed);
            let pending = pending.map_err(why_invalid)?;
            let result = pending.result.result.clone();
            executor.commit_transaction(pending);
            let receipt = executor.receipts().last().unwrap().as_receipt().unwrap();
            Ok(Executed::new(receipt.clone(), result))
        });
        let outcomes = outcomes.collect();
        executor.finish().unwrap();
        outcomes
    }
}

fn why_invalid(error: BlockExecutionError) -> InvalidTransaction {
    match error {
        BlockExecutionError::Validation(BlockValidationError::InvalidTx { error, .. }) => {
            error.as_invalid_tx_err().unwrap().clone()
        }
        error => panic!("{error}"),
    }
}

/// One EVM for the node's whole life, through revm's own traits.
impl Executor for R55Evm<State> {
    fn state(&mut self) -> &mut State {
        self.context_mut().db_mut()
    }

    fn execute(&mut self, block: &Block) -> Vec<Outcome> {
        self.set_block(environment(block.time));
        // alloy-evm's other system calls go to accounts that this chain does not have.
        self.system_call_commit(BEACON_ROOTS, block.beacon_root.into())
            .unwrap();

        let mut cumulative_gas_used = 0;
        let outcomes = block.transactions.iter().map(|tx| {
            let result = match self.transact_commit(TxEnv::from_recovered_tx(&tx.body, tx.sender)) {
                Err(EVMError::Transaction(invalid)) => return Err(invalid),
                result => result.unwrap(),
            };
            cumulative_gas_used += result.tx_gas_used();
            let receipt = Receipt {
                status: result.is_success().into(),
                cumulative_gas_used,
                logs: result.logs().to_vec(),
            };
            Ok(Executed::new(receipt, result))
        });
        outcomes.collect()
    }
}
