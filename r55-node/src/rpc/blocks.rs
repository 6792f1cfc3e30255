//! Looks up blocks, transactions and receipts. What is not there is `null`.

use alloy_eips::{BlockId, Encodable2718};
use alloy_primitives::{B256, Bytes, U64};
use serde::Deserialize;
use serde_json::json;

use super::{Answer, Arguments, Methods, objects};
use crate::{
    backend::Backend,
    block::{Block, SignedTransaction},
    chain::Chain,
    refusal::Refusal,
};

pub(super) fn register(methods: &mut Methods) {
    methods.add(&["eth_blockNumber"], |node, _| {
        Ok(U64::from(node.chain().height()))
    });
    methods.add(
        &["eth_getBlockByNumber", "eth_getBlockByHash"],
        |node, arguments| {
            let whole = arguments.get_or_default(1)?;
            read_block(node, arguments, |_, block| Ok(objects::block(block, whole)))
        },
    );
    methods.add(
        &[
            "eth_getBlockTransactionCountByNumber",
            "eth_getBlockTransactionCountByHash",
        ],
        |node, arguments| {
            read_block(node, arguments, |_, block| {
                Ok(U64::from(block.transactions.len()))
            })
        },
    );
    methods.add(
        &[
            "eth_getUncleCountByBlockNumber",
            "eth_getUncleCountByBlockHash",
        ],
        |node, arguments| read_block(node, arguments, |_, _| Ok(U64::ZERO)),
    );
    methods.add(
        &[
            "eth_getUncleByBlockNumberAndIndex",
            "eth_getUncleByBlockHashAndIndex",
        ],
        |node, arguments| read_block(node, arguments, |_, _| Ok(())),
    );
    methods.add(
        &[
            "eth_getTransactionByBlockNumberAndIndex",
            "eth_getTransactionByBlockHashAndIndex",
        ],
        |node, arguments| {
            let index = arguments.number(1)?.try_into().unwrap_or(usize::MAX);
            read_block(node, arguments, |_, block| {
                Ok((index < block.transactions.len()).then(|| objects::transaction(block, index)))
            })
        },
    );
    methods.add(&["eth_getBlockReceipts"], |node, arguments| {
        read_block(node, arguments, |_, block| {
            let all = 0..block.transactions.len();
            Ok(Vec::from_iter(
                all.map(|index| objects::receipt(block, index)),
            ))
        })
    });
    methods.add(&["eth_getTransactionReceipt"], |node, arguments| {
        let mined = |_: &Chain, block: &Block, index| Ok(objects::receipt(block, index));
        read_transaction(node, arguments, mined, |_| None)
    });
    methods.add(&["eth_getTransactionByHash"], |node, arguments| {
        let mined = |_: &Chain, block: &Block, index| Ok(objects::transaction(block, index));
        read_transaction(node, arguments, mined, |it| {
            Some(objects::unmined_transaction(it))
        })
    });
    methods.add(
        &["eth_getRawTransactionByHash", "debug_getRawTransaction"],
        |node, arguments| {
            let mined = |_: &Chain, block: &Block, index: usize| {
                Ok(encode(&block.transactions[index].transaction))
            };
            read_transaction(node, arguments, mined, |it| Some(encode(it)))
        },
    );
    methods.add(&["debug_getRawHeader"], |node, arguments| {
        let encode =
            |_: &Chain, block: &Block| Ok(Bytes::from(alloy_rlp::encode(block.header.inner())));
        read_block(node, arguments, encode)?.ok_or(NO_BLOCK)
    });
    methods.add(&["debug_getRawBlock"], |node, arguments| {
        let encode =
            |_: &Chain, block: &Block| Ok(Bytes::from(alloy_rlp::encode(block.consensus())));
        read_block(node, arguments, encode)?.ok_or(NO_BLOCK)
    });
    methods.add(&["debug_getRawReceipts"], |node, arguments| {
        let encode = |_: &Chain, block: &Block| {
            let receipts = block.transactions.iter().map(|it| it.typed_receipt());
            Ok(Vec::from_iter(
                receipts.map(|it| Bytes::from(it.encoded_2718())),
            ))
        };
        read_block(node, arguments, encode)?.ok_or(NO_BLOCK)
    });
    // The node takes no block from outside, so it has seen no bad one.
    methods.add(&["debug_getBadBlocks"], |_, _| Ok([(); 0]));
    methods.add::<()>(
        &["eth_getBlockAccessList", "debug_getRawBlockAccessList"],
        |_, _| {
            Err(Refusal::NotFound(
                "no block before Amsterdam has an access list",
            ))
        },
    );
}

pub(super) const NO_BLOCK: Refusal = Refusal::NotFound("the chain has no such block");

pub(super) fn encode(transaction: &SignedTransaction) -> Bytes {
    transaction.inner().encoded_2718().into()
}

/// Reads from the block that the first argument names.
pub(super) fn read_block<T>(
    node: &Backend,
    arguments: Arguments,
    read: impl FnOnce(&Chain, &Block) -> Result<T, Refusal>,
) -> Result<Option<Answer<T>>, Refusal> {
    let chain = node.chain();
    let id: BlockId = arguments.get(0)?;
    if id.is_pending() {
        let pending = chain.pending()?.seal(Some(chain.state.accounts().clone()));
        return Ok(Some(Answer::Own(read(&chain, &pending)?)));
    }
    let Some(number) = chain.find(id)? else {
        return Ok(None);
    };
    match chain.history.upstream_of(number) {
        Some(upstream) => arguments.forward_at(upstream, 0, number).map(Some),
        None => Ok(Some(Answer::Own(read(&chain, &*chain.block(number)?)?))),
    }
}

/// Reads from the transaction whose hash is the first argument.
pub(super) fn read_transaction<T>(
    node: &Backend,
    arguments: Arguments,
    mined: impl FnOnce(&Chain, &Block, usize) -> Result<T, Refusal>,
    pooled: impl FnOnce(&SignedTransaction) -> Option<T>,
) -> Result<Option<Answer<T>>, Refusal> {
    #[derive(Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Whereabouts {
        block_number: Option<U64>,
    }

    let chain = node.chain();
    let hash: B256 = arguments.get(0)?;
    if let Some((block, index)) = chain.history.transaction(hash)? {
        return Ok(Some(Answer::Own(mined(&chain, &block, index)?)));
    }
    if let Some(transaction) = chain.pool.find(hash) {
        return Ok(pooled(transaction).map(Answer::Own));
    }
    let Some(upstream) = &chain.history.upstream else {
        return Ok(None);
    };
    // What the upstream has mined since the fork is no part of this chain.
    let found: Option<Whereabouts> = upstream.call("eth_getTransactionByHash", json!([hash]))?;
    match found.and_then(|found| found.block_number) {
        Some(number) if number.to::<u64>() <= upstream.origin.number => {
            arguments.forward(upstream).map(Some)
        }
        _ => Ok(None),
    }
}
