//! geth's `debug_trace` methods.

use alloy_rpc_types_trace::geth::GethDebugTracingCallOptions;
use revm_inspectors::tracing::TransactionContext;

use super::{Methods, state::simulate};
use crate::{chain::environment, refusal::Refusal, tracing::trace};

pub(super) fn register(methods: &mut Methods) {
    methods.add(&["debug_traceTransaction"], |node, arguments| {
        let (chain, hash) = (node.chain(), arguments.get(0)?);
        let (header, transaction) = chain
            .block_of_transaction(hash)
            .and_then(|block| Some((&block.header, block.transaction()?)))
            .ok_or(Refusal::UnknownTransaction(hash))?;
        let place = TransactionContext {
            block_hash: Some(header.hash()),
            tx_index: Some(0),
            tx_hash: Some(hash),
        };
        trace(
            chain.evm(header, header.number - 1),
            environment(transaction),
            Some(place),
            arguments.get_or_default(1)?,
        )
    });
    methods.add(&["debug_traceCall"], |node, arguments| {
        let options: GethDebugTracingCallOptions = arguments.get_or_default(2)?;
        if options.tx_index.is_some() {
            return Err(Refusal::invalid(
                "txIndex is not supported: a block has one transaction, so name its parent",
            ));
        }
        let overrides = (
            options.state_overrides.unwrap_or_default(),
            options.block_overrides.unwrap_or_default(),
        );
        let (request, block) = (arguments.get(0)?, arguments.get_or_default(1)?);
        simulate(node, request, block, overrides, |run| {
            run.trace(options.tracing_options)
        })
    });
}
