//! A mined block, which holds one transaction or none.

use alloy_consensus::{
    BlockBody, EMPTY_ROOT_HASH, Header, Receipt, ReceiptEnvelope, Transaction, TxEnvelope,
    proofs::{calculate_receipt_root, calculate_transaction_root},
    transaction::Recovered,
};
use alloy_eips::{eip1559::INITIAL_BASE_FEE, eip7685::EMPTY_REQUESTS_HASH};
use alloy_primitives::{B256, Sealable, Sealed, keccak256};
use revm::context::result::ExecutionResult;

use crate::limits;

pub(crate) type SignedTransaction = Recovered<TxEnvelope>;

pub(crate) struct Block {
    pub(crate) header: Sealed<Header>,
    pub(crate) mined: Option<Mined>,
}

pub(crate) struct Mined {
    pub(crate) transaction: SignedTransaction,
    pub(crate) receipt: Receipt,
}

impl Block {
    pub(crate) fn empty(header: Header) -> Self {
        Self {
            header: header.seal_slow(),
            mined: None,
        }
    }

    pub(super) fn with_transaction(
        mut header: Header,
        transaction: SignedTransaction,
        result: ExecutionResult,
    ) -> Self {
        header.gas_used = result.tx_gas_used();
        let receipt = Receipt {
            status: result.is_success().into(),
            cumulative_gas_used: header.gas_used,
            logs: match result {
                ExecutionResult::Success { logs, .. } => logs,
                _ => Vec::new(),
            },
        };
        let receipt = ReceiptEnvelope::from_typed(transaction.tx_type(), receipt.with_bloom());
        header.logs_bloom = *receipt.logs_bloom();
        header.transactions_root = calculate_transaction_root(&[transaction.inner()]);
        header.receipts_root = calculate_receipt_root(std::slice::from_ref(&receipt));
        Self {
            header: header.seal_slow(),
            mined: Some(Mined {
                transaction,
                receipt: receipt.into_receipt(),
            }),
        }
    }

    pub(crate) fn transaction(&self) -> Option<&SignedTransaction> {
        self.mined.as_ref().map(|mined| &mined.transaction)
    }

    pub(crate) fn transaction_hash(&self) -> Option<B256> {
        self.transaction().map(|transaction| *transaction.tx_hash())
    }

    /// What the transaction paid for each gas.
    pub(crate) fn gas_price(&self) -> Option<u128> {
        Some(
            self.transaction()?
                .effective_gas_price(self.header.base_fee_per_gas),
        )
    }

    /// The length of the block's RLP encoding.
    pub(crate) fn size(&self) -> usize {
        let body = BlockBody {
            transactions: Vec::from_iter(self.transaction().map(Recovered::inner)),
            ommers: Vec::new(),
            withdrawals: Some(Default::default()),
        };
        alloy_consensus::Block::rlp_length_for(self.header.inner(), &body)
    }
}

/// The header of an empty block on Osaka, but for its parent and its base fee.
pub(super) fn blank_header(number: u64, timestamp: u64) -> Header {
    Header {
        number,
        timestamp,
        gas_limit: limits::BLOCK_GAS,
        base_fee_per_gas: Some(INITIAL_BASE_FEE),
        // PREVRANDAO: different in each block, and the same in each run.
        mix_hash: keccak256(number.to_be_bytes()),
        state_root: B256::ZERO,
        withdrawals_root: Some(EMPTY_ROOT_HASH),
        blob_gas_used: Some(0),
        excess_blob_gas: Some(0),
        parent_beacon_block_root: Some(B256::ZERO),
        requests_hash: Some(EMPTY_REQUESTS_HASH),
        ..Header::default()
    }
}
