//! Looks up blocks, transactions and receipts. What is not there is `null`.

use alloy_eips::BlockId;
use alloy_primitives::U64;

use super::{Arguments, Methods, objects};
use crate::{backend::Backend, chain::Block, refusal::Refusal};

pub(super) fn register(methods: &mut Methods) {
    methods.add(&["eth_blockNumber"], |node, _| {
        Ok(U64::from(node.chain().height()))
    });
    methods.add(
        &["eth_getBlockByNumber", "eth_getBlockByHash"],
        |node, arguments| {
            let whole = arguments.get_or_default(1)?;
            read_block(node, &arguments, |block| Some(objects::block(block, whole)))
        },
    );
    methods.add(
        &[
            "eth_getBlockTransactionCountByNumber",
            "eth_getBlockTransactionCountByHash",
        ],
        |node, arguments| {
            read_block(node, &arguments, |block| {
                Some(U64::from(block.mined.iter().len()))
            })
        },
    );
    methods.add(
        &[
            "eth_getUncleCountByBlockNumber",
            "eth_getUncleCountByBlockHash",
        ],
        |node, arguments| read_block(node, &arguments, |_| Some(U64::ZERO)),
    );
    methods.add(
        &[
            "eth_getTransactionByBlockNumberAndIndex",
            "eth_getTransactionByBlockHashAndIndex",
        ],
        |node, arguments| {
            let index = arguments.number(1)?;
            Ok(read_block(node, &arguments, objects::transaction)?.filter(|_| index == 0))
        },
    );
    methods.add(&["eth_getBlockReceipts"], |node, arguments| {
        read_block(node, &arguments, |block| {
            Some(Vec::from_iter(objects::receipt(block)))
        })
    });
    methods.add(&["eth_getTransactionReceipt"], |node, arguments| {
        let hash = arguments.get(0)?;
        Ok(node
            .chain()
            .block_of_transaction(hash)
            .and_then(objects::receipt))
    });
    methods.add(&["eth_getTransactionByHash"], find_transaction);
    methods.add(&["eth_getRawTransactionByHash"], |node, arguments| {
        let found = find_transaction(node, arguments)?;
        Ok(found.map(|transaction| super::transactions::encode(&transaction.inner)))
    });
}

/// Reads from the block that the first argument names.
fn read_block<T>(
    node: &Backend,
    arguments: &Arguments,
    read: impl FnOnce(&Block) -> Option<T>,
) -> Result<Option<T>, Refusal> {
    let chain = node.chain();
    let id: BlockId = arguments.get(0)?;
    Ok(if id.is_pending() {
        read(&Block::empty(chain.next_header()))
    } else {
        chain.find(id).ok().and_then(read)
    })
}

fn find_transaction(
    node: &Backend,
    arguments: Arguments,
) -> Result<Option<alloy_rpc_types_eth::Transaction>, Refusal> {
    let chain = node.chain();
    let hash = arguments.get(0)?;
    Ok(match chain.block_of_transaction(hash) {
        Some(block) => objects::transaction(block),
        None => chain.queued(hash).map(objects::queued_transaction),
    })
}
