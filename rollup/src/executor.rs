//! What alloy-evm's own block executor needs, to run the rollup's blocks.

use alloy_consensus::Receipt;
use alloy_evm::{
    Evm,
    eth::{
        EthBlockExecutorFactory,
        receipt_builder::{ReceiptBuilder, ReceiptBuilderCtx},
        spec::EthExecutorSpec,
    },
};
use alloy_hardforks::{EthereumHardfork, EthereumHardforks, ForkCondition};
use alloy_primitives::Address;

use crate::{Genesis, RollupEnvelope, RollupEvmFactory, RollupTxType};

/// Makes an executor for each block.
pub type RollupExecutorFactory = EthBlockExecutorFactory<RollupReceipts, Genesis, RollupEvmFactory>;

/// Takes the place of alloy-evm's `AlloyReceiptBuilder`, which knows only Ethereum's transactions.
#[derive(Clone, Copy, Debug)]
pub struct RollupReceipts;

impl ReceiptBuilder for RollupReceipts {
    type Transaction = RollupEnvelope;
    type Receipt = Receipt;

    fn build_receipt<E: Evm>(&self, tx: ReceiptBuilderCtx<'_, RollupTxType, E>) -> Receipt {
        Receipt {
            status: tx.result.is_success().into(),
            cumulative_gas_used: tx.cumulative_gas_used,
            logs: tx.result.into_logs(),
        }
    }
}

/// The executor asks this which system calls and rewards a block has. They are always Cancun's.
impl EthereumHardforks for Genesis {
    fn ethereum_fork_activation(&self, fork: EthereumHardfork) -> ForkCondition {
        match fork {
            EthereumHardfork::Dao => ForkCondition::Never,
            fork if fork <= EthereumHardfork::Paris => ForkCondition::Block(0),
            fork if fork <= EthereumHardfork::Cancun => ForkCondition::Timestamp(0),
            _ => ForkCondition::Never,
        }
    }
}

impl EthExecutorSpec for Genesis {
    /// This is about validators' stakes, of which a rollup has none.
    fn deposit_contract_address(&self) -> Option<Address> {
        None
    }
}
