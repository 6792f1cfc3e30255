//! Runs requests without mining them.

use alloy_eips::BlockId;
use alloy_primitives::U64;
use alloy_rpc_types_eth::{
    BlockOverrides,
    simulate::{SimCallResult, SimulateError, SimulatePayload, SimulatedBlock},
};

use super::{Arguments, Methods, objects};
use crate::{
    backend::Backend,
    chain::OpenBlock,
    refusal::Refusal,
    simulation::{Simulation, blocks, overrides},
};

pub(super) fn register(methods: &mut Methods) {
    methods.add(&["eth_call"], |node, arguments| {
        let block = node.chain().at(arguments.get_or_default(1)?)?;
        run(node, block, &arguments, |simulation| simulation.call())
    });
    methods.add(&["eth_estimateGas"], estimate_gas);
    methods.add(&["eth_createAccessList"], |node, arguments| {
        let block = node.chain().at(arguments.get_or_default(1)?)?;
        run(node, block, &arguments, |simulation| {
            simulation.access_list()
        })
    });
    methods.add(&["eth_simulateV1"], simulate);
}

fn run<T>(
    node: &Backend,
    mut block: OpenBlock,
    arguments: &Arguments,
    run: impl FnOnce(&mut Simulation<'_>) -> Result<T, Refusal>,
) -> Result<T, Refusal> {
    let request = arguments.get(0)?;
    overrides::apply(
        &mut block,
        arguments.get_or_default(2)?,
        arguments.get_or_default(3)?,
    )?;
    let mut simulation = Simulation::new(&block, request)?;
    let outcome = run(&mut simulation);
    node.report(simulation.failure());
    outcome
}

/// The transaction will be mined in a later block than the latest, at that block's time.
fn estimate_gas(node: &Backend, arguments: Arguments) -> Result<U64, Refusal> {
    let chain = node.chain();
    let (block, delay) = match arguments.get::<Option<BlockId>>(1)? {
        Some(id) if id.is_latest() => (chain.next_block()?, node.mining_delay(&chain)),
        Some(id) if !id.is_pending() => (chain.at(id)?, 0),
        _ => (chain.pending()?, node.mining_delay(&chain)),
    };
    let time = arguments.get_or_default::<BlockOverrides>(3)?.time;
    let delay = if time.is_some() { 0 } else { delay };
    run(node, block, &arguments, |it| it.estimate_gas(delay)).map(U64::from)
}

fn simulate(node: &Backend, arguments: Arguments) -> Result<Vec<SimulatedBlock>, Refusal> {
    let payload: SimulatePayload = arguments.get(0)?;
    let whole_transactions = payload.return_full_transactions;
    let simulated = blocks::simulate(&node.chain(), arguments.get_or_default(1)?, payload)?;
    let answers = simulated.into_iter().map(|simulated| SimulatedBlock {
        inner: objects::block(&simulated.block, whole_transactions),
        calls: call_results(simulated),
    });
    Ok(answers.collect())
}

fn call_results(
    blocks::SimulatedBlock { block, calls }: blocks::SimulatedBlock,
) -> Vec<SimCallResult> {
    let mut log_indexes = 0..;
    let results = calls.into_iter().enumerate().map(|(index, call)| {
        let logs = call.logs.into_iter().zip(&mut log_indexes);
        let logs = logs.map(|(log, log_index)| objects::log(&block, index, log_index, log));
        SimCallResult {
            return_data: call.result.output().cloned().unwrap_or_default(),
            logs: logs.collect(),
            gas_used: call.result.tx_gas_used(),
            max_used_gas: Some(
                call.result
                    .gas()
                    .total_gas_spent()
                    .max(call.result.tx_gas_used()),
            ),
            status: call.failure.is_none(),
            error: call.failure.map(|refusal| SimulateError {
                code: match refusal {
                    Refusal::Reverted(_) => SimulateError::EXECUTION_REVERTED_CODE,
                    _ => SimulateError::VM_EXECUTION_ERROR_CODE,
                },
                message: refusal.to_string(),
                data: refusal.data(),
            }),
        }
    });
    results.collect()
}
