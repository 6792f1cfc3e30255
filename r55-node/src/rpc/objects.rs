//! Blocks, transactions, receipts and logs as clients see them.

use alloy_consensus::{Receipt, ReceiptEnvelope, ReceiptWithBloom, Transaction as _};
use alloy_primitives::U256;
use alloy_rpc_types_eth::{
    self as eth, BlockTransactions, Filter, Header, Log, Transaction, TransactionReceipt,
};

use crate::chain::{Block, SignedTransaction};

pub(super) fn header(block: &Block) -> Header {
    let size = U256::from(block.size());
    Header::from_consensus(block.header.clone(), Some(U256::ZERO), Some(size))
}

pub(super) fn block(block: &Block, whole_transactions: bool) -> eth::Block {
    eth::Block {
        header: header(block),
        uncles: Vec::new(),
        transactions: if whole_transactions {
            BlockTransactions::Full(Vec::from_iter(transaction(block)))
        } else {
            BlockTransactions::Hashes(Vec::from_iter(block.transaction_hash()))
        },
        withdrawals: Some(Default::default()),
    }
}

pub(super) fn transaction(block: &Block) -> Option<Transaction> {
    Some(Transaction {
        inner: block.transaction()?.clone(),
        block_hash: Some(block.header.hash()),
        block_number: Some(block.header.number),
        block_timestamp: Some(block.header.timestamp),
        transaction_index: Some(0),
        effective_gas_price: block.gas_price(),
    })
}

pub(super) fn queued_transaction(transaction: &SignedTransaction) -> Transaction {
    Transaction {
        inner: transaction.clone(),
        block_hash: None,
        block_number: None,
        block_timestamp: None,
        transaction_index: None,
        effective_gas_price: Some(transaction.max_fee_per_gas()),
    }
}

pub(super) fn receipt(block: &Block) -> Option<TransactionReceipt> {
    let mined = block.mined.as_ref()?;
    let transaction = &mined.transaction;
    let from = transaction.signer();
    let receipt = Receipt {
        status: mined.receipt.status,
        cumulative_gas_used: mined.receipt.cumulative_gas_used,
        logs: logs(block, &Filter::default()).collect(),
    };
    let receipt = ReceiptWithBloom::new(receipt, block.header.logs_bloom);
    Some(TransactionReceipt {
        inner: ReceiptEnvelope::from_typed(transaction.tx_type(), receipt),
        transaction_hash: *transaction.tx_hash(),
        transaction_index: Some(0),
        block_hash: Some(block.header.hash()),
        block_number: Some(block.header.number),
        gas_used: block.header.gas_used,
        effective_gas_price: block.gas_price()?,
        blob_gas_used: None,
        blob_gas_price: None,
        from,
        to: transaction.to(),
        contract_address: (transaction.is_create()).then(|| from.create(transaction.nonce())),
    })
}

/// The block's logs with the filter's addresses and topics.
pub(super) fn logs(block: &Block, filter: &Filter) -> impl Iterator<Item = Log> {
    let all = block.mined.iter().flat_map(|mined| &mined.receipt.logs);
    all.zip(0..)
        .filter(|(log, _)| filter.matches(log))
        .map(|(log, index)| Log {
            inner: log.clone(),
            block_hash: Some(block.header.hash()),
            block_number: Some(block.header.number),
            block_timestamp: Some(block.header.timestamp),
            transaction_hash: block.transaction_hash(),
            transaction_index: Some(0),
            log_index: Some(index),
            removed: false,
        })
}
