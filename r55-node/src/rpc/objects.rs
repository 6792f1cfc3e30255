//! Blocks, transactions, receipts and logs as clients see them.

use alloy_consensus::Transaction as _;
use alloy_eips::eip4844::BLOB_TX_MIN_BLOB_GASPRICE;
use alloy_primitives::U256;
use alloy_rlp::Encodable;
use alloy_rpc_types_eth::{
    self as eth, BlockTransactions, Filter, Header, Log, Transaction, TransactionReceipt,
};
use serde::Serialize;

use crate::block::{Block, SignedTransaction};

/// The standard's receipt, and what anvil adds to it.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Receipt {
    #[serde(flatten)]
    standard: TransactionReceipt,
    block_timestamp: u64,
}

pub(super) fn header(block: &Block) -> Header {
    let size = U256::from(block.consensus().length());
    Header::from_consensus(block.header.clone(), Some(U256::ZERO), Some(size))
}

pub(super) fn block(block: &Block, whole_transactions: bool) -> eth::Block {
    let all = 0..block.transactions.len();
    eth::Block {
        header: header(block),
        uncles: Vec::new(),
        transactions: if whole_transactions {
            BlockTransactions::Full(all.map(|index| transaction(block, index)).collect())
        } else {
            BlockTransactions::Hashes(block.transaction_hashes().collect())
        },
        withdrawals: block.header.withdrawals_root.map(|_| Default::default()),
    }
}

pub(super) fn transaction(block: &Block, index: usize) -> Transaction {
    let sent = &block.transactions[index].transaction;
    Transaction {
        inner: sent.clone(),
        block_hash: Some(block.header.hash()),
        block_number: Some(block.header.number),
        block_timestamp: Some(block.header.timestamp),
        transaction_index: Some(index as u64),
        effective_gas_price: Some(sent.effective_gas_price(block.header.base_fee_per_gas)),
    }
}

pub(super) fn unmined_transaction(transaction: &SignedTransaction) -> Transaction {
    Transaction {
        inner: transaction.clone(),
        block_hash: None,
        block_number: None,
        block_timestamp: None,
        transaction_index: None,
        effective_gas_price: Some(transaction.max_fee_per_gas()),
    }
}

pub(super) fn receipt(block: &Block, index: usize) -> Receipt {
    let mined = &block.transactions[index];
    let (sent, from) = (&mined.transaction, mined.transaction.signer());
    let earlier = block.transactions[..index].iter();
    let mut log_indexes = earlier.map(|it| it.receipt.logs.len() as u64).sum()..;
    let mut next_index = || log_indexes.next().unwrap_or_default();
    let standard = TransactionReceipt {
        inner: (mined.typed_receipt()).map_logs(|inner| log(block, index, next_index(), inner)),
        transaction_hash: mined.hash(),
        transaction_index: Some(index as u64),
        block_hash: Some(block.header.hash()),
        block_number: Some(block.header.number),
        gas_used: block.gas_used_by(index),
        effective_gas_price: sent.effective_gas_price(block.header.base_fee_per_gas),
        blob_gas_used: None,
        blob_gas_price: Some(BLOB_TX_MIN_BLOB_GASPRICE),
        from,
        to: sent.to(),
        contract_address: sent.is_create().then(|| from.create(sent.nonce())),
    };
    Receipt {
        standard,
        block_timestamp: block.header.timestamp,
    }
}

/// The block's logs with the filter's addresses and topics.
pub(super) fn logs(block: &Block, filter: &Filter) -> impl Iterator<Item = Log> {
    let by_transaction = block.transactions.iter().enumerate();
    by_transaction
        .flat_map(|(index, mined)| mined.receipt.logs.iter().map(move |log| (index, log)))
        .zip(0..)
        .filter(|((_, inner), _)| filter.matches(inner))
        .map(|((index, inner), log_index)| log(block, index, log_index, inner.clone()))
}

pub(super) fn log(
    block: &Block,
    transaction_index: usize,
    log_index: u64,
    inner: alloy_primitives::Log,
) -> Log {
    Log {
        inner,
        block_hash: Some(block.header.hash()),
        block_number: Some(block.header.number),
        block_timestamp: Some(block.header.timestamp),
        transaction_hash: Some(block.transactions[transaction_index].hash()),
        transaction_index: Some(transaction_index as u64),
        log_index: Some(log_index),
        removed: false,
    }
}
