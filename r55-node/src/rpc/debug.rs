//! geth's `debug_trace` methods.

use alloy_eips::BlockId;
use alloy_rpc_types_trace::geth::{GethDebugTracingCallOptions, GethTrace, TraceResult};
use revm_inspectors::tracing::TransactionContext;

use super::{
    Arguments, Methods,
    blocks::{NO_BLOCK, read_block, read_transaction},
};
use crate::{
    backend::Backend,
    block::Block,
    chain::{Chain, OpenBlock, environment},
    refusal::Refusal,
    simulation::{Simulation, overrides},
    tracing::Tracer,
};

pub(super) fn register(methods: &mut Methods) {
    methods.add(&["debug_traceTransaction"], |node, arguments| {
        let (hash, options) = (arguments.get(0)?, arguments.get_or_default(1)?);
        let mined = |chain: &Chain, block: &Block, index| {
            let mut open = before_transaction(chain, block, index)?;
            trace_next(&mut Tracer::new(options)?, &mut open, block, index)
        };
        read_transaction(node, arguments, mined, |_| None)?.ok_or(Refusal::UnknownTransaction(hash))
    });
    methods.add(
        &["debug_traceBlockByNumber", "debug_traceBlockByHash"],
        |node, arguments| {
            let tracer = Tracer::new(arguments.get_or_default(1)?)?;
            read_block(node, arguments, |chain, block| {
                trace_block(tracer, chain, block)
            })?
            .ok_or(NO_BLOCK)
        },
    );
    methods.add(&["debug_traceCall"], trace_call);
}

fn trace_block(
    mut tracer: Tracer,
    chain: &Chain,
    block: &Block,
) -> Result<Vec<TraceResult>, Refusal> {
    if block.transactions.is_empty() {
        return Ok(Vec::new());
    }
    let mut open = chain.before(block)?;
    let traces = block.transaction_hashes().enumerate().map(|(index, hash)| {
        let trace = trace_next(&mut tracer, &mut open, block, index)?;
        Ok(TraceResult::new_success(trace, Some(hash)))
    });
    traces.collect()
}

fn trace_call(node: &Backend, arguments: Arguments) -> Result<GethTrace, Refusal> {
    let chain = node.chain();
    let (request, id): (_, BlockId) = (arguments.get(0)?, arguments.get_or_default(1)?);
    let options: GethDebugTracingCallOptions = arguments.get_or_default(2)?;
    let mut open = match options.tx_index {
        None => chain.at(id)?,
        Some(index) => {
            let block = chain.block(chain.require(id)?)?;
            let count = block.transactions.len();
            let index = usize::try_from(index).ok().filter(|&index| index < count);
            let past_end =
                || Refusal::invalid(format!("txIndex: the block has {count} transactions"));
            before_transaction(&chain, &block, index.ok_or_else(past_end)?)?
        }
    };
    overrides::apply(
        &mut open,
        options.state_overrides.unwrap_or_default(),
        options.block_overrides.unwrap_or_default(),
    )?;
    Simulation::new(&open, request)?.trace(Tracer::new(options.tracing_options)?)
}

fn before_transaction(chain: &Chain, block: &Block, index: usize) -> Result<OpenBlock, Refusal> {
    let mut open = chain.before(block)?;
    for earlier in &block.transactions[..index] {
        open.execute(&earlier.transaction)?;
    }
    Ok(open)
}

/// Traces a block's transaction on the state before it, and leaves the state after it.
fn trace_next(
    tracer: &mut Tracer,
    open: &mut OpenBlock,
    block: &Block,
    index: usize,
) -> Result<GethTrace, Refusal> {
    let mined = &block.transactions[index];
    let place = TransactionContext {
        block_hash: Some(block.header.hash()),
        tx_index: Some(index),
        tx_hash: Some(mined.hash()),
    };
    let (trace, outcome) =
        tracer.trace(open.evm(), environment(&mined.transaction), Some(place))?;
    open.include(mined.transaction.clone(), outcome)?;
    Ok(trace)
}
