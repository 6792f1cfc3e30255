//! The block that contracts and the handler see.

use alloy_evm::env::BlockEnvironment;
use revm::{
    context::{Block, BlockEnv},
    context_interface::block::BlobExcessGasAndPrice,
    primitives::{Address, B256, U256},
};

/// What the rollup knows of the L1 block that one of its own follows.
#[derive(Clone, Copy, Debug, Default)]
pub struct L1Origin {
    /// Its number.
    pub number: u64,
    /// Its parent's beacon root, which a system call hands to EIP-4788's contract.
    pub beacon_root: B256,
    /// The wei that it costs to publish one byte there.
    pub data_price: u64,
}

/// Takes the place of revm's `BlockEnv`.
#[derive(Clone, Debug, Default)]
pub struct RollupBlock {
    /// The fields that Ethereum has too.
    pub base: BlockEnv,
    /// The rollup's own.
    pub l1: L1Origin,
}

impl BlockEnvironment for RollupBlock {
    fn inner_mut(&mut self) -> &mut BlockEnv {
        &mut self.base
    }
}

impl Block for RollupBlock {
    fn number(&self) -> U256 {
        self.base.number()
    }

    fn beneficiary(&self) -> Address {
        self.base.beneficiary()
    }

    fn timestamp(&self) -> U256 {
        self.base.timestamp()
    }

    fn gas_limit(&self) -> u64 {
        self.base.gas_limit()
    }

    fn basefee(&self) -> u64 {
        self.base.basefee()
    }

    fn difficulty(&self) -> U256 {
        self.base.difficulty()
    }

    fn prevrandao(&self) -> Option<B256> {
        self.base.prevrandao()
    }

    fn blob_excess_gas_and_price(&self) -> Option<BlobExcessGasAndPrice> {
        self.base.blob_excess_gas_and_price()
    }
}
