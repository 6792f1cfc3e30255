//! What gas costs, and what it has cost.

use alloy_consensus::Transaction;
use alloy_eips::{BlockId, eip4844::BLOB_TX_MIN_BLOB_GASPRICE};
use alloy_primitives::{U64, U128};
use alloy_rpc_types_eth::FeeHistory;
use serde_json::json;

use super::{Arguments, Methods};
use crate::{
    Hardfork,
    backend::Backend,
    block::Block,
    chain::{Chain, base_fee_after},
    limits,
    refusal::Refusal,
};

pub(super) const SUGGESTED_TIP: u128 = 1_000_000_000;

pub(super) fn register(methods: &mut Methods) {
    methods.add(&["eth_gasPrice"], |node, _| {
        Ok(U128::from(suggested_price(&node.chain())))
    });
    methods.add(&["eth_baseFee"], |node, _| {
        let chain = node.chain();
        Ok((chain.hardfork >= Hardfork::London).then(|| U64::from(chain.next_base_fee())))
    });
    methods.add(&["eth_maxPriorityFeePerGas"], |_, _| {
        Ok(U128::from(SUGGESTED_TIP))
    });
    methods.add(&["eth_blobBaseFee"], |_, _| {
        Ok(U128::from(BLOB_TX_MIN_BLOB_GASPRICE))
    });
    methods.add(&["eth_feeHistory"], history);
}

pub(super) fn suggested_price(chain: &Chain) -> u128 {
    let least = u128::from(chain.next_base_fee());
    if chain.hardfork < Hardfork::London {
        return least;
    }
    least + SUGGESTED_TIP
}

fn history(node: &Backend, arguments: Arguments) -> Result<FeeHistory, Refusal> {
    let chain = node.chain();
    // The specification is silent on a count of 0, and anvil takes it for 1.
    let count = arguments.number(0)?.clamp(1, limits::FEE_HISTORY_BLOCKS);
    let newest = chain.require(arguments.get::<BlockId>(1)?)?;
    let percentiles: Vec<f64> = arguments.get_or_default(2)?;
    Refusal::unless_within(percentiles.len(), limits::FEE_PERCENTILES, "percentiles")?;
    if !percentiles.is_sorted() || percentiles.iter().any(|p| !(0.0..=100.0).contains(p)) {
        return Err(Refusal::invalid("percentiles must rise from 0 to 100"));
    }

    let oldest = newest.saturating_sub(count - 1);
    let mut first_own = oldest.max(chain.history.first());
    let mut history = FeeHistory {
        oldest_block: first_own,
        ..FeeHistory::default()
    };
    if let Some(upstream) = chain.history.upstream_of(oldest) {
        let last = newest.min(upstream.origin.number);
        let params = json!([U64::from(last - oldest + 1), U64::from(last), percentiles]);
        history = upstream.call("eth_feeHistory", params)?;
        if newest < upstream.origin.number {
            return Ok(history);
        }
        // The fee after its last block is this chain's to say.
        history.base_fee_per_gas.pop();
        first_own = last + 1;
    }
    let rewards = history.reward.get_or_insert_default();
    for number in first_own..=newest {
        let block = chain.block(number)?;
        let header = &block.header;
        let base_fee = header.base_fee_per_gas.unwrap_or_default();
        history.base_fee_per_gas.push(base_fee.into());
        let ratio = header.gas_used as f64 / header.gas_limit as f64;
        history.gas_used_ratio.push(ratio);
        if !percentiles.is_empty() {
            rewards.push(tips_at(&block, &percentiles));
        }
    }
    history
        .base_fee_per_gas
        .push(base_fee_following(&chain, newest)?.into());
    history
        .blob_gas_used_ratio
        .resize(history.gas_used_ratio.len(), 0.0);
    (history.base_fee_per_blob_gas)
        .resize(history.base_fee_per_gas.len(), BLOB_TX_MIN_BLOB_GASPRICE);
    Ok(history)
}

fn base_fee_following(chain: &Chain, number: u64) -> Result<u64, Refusal> {
    if chain.hardfork < Hardfork::London {
        return Ok(0);
    }
    if number == chain.height() {
        return Ok(chain.next_base_fee());
    }
    let next = chain.block(number + 1)?.header.base_fee_per_gas;
    Ok(next.unwrap_or(base_fee_after(&chain.block(number)?.header)))
}

/// The tips at these percentiles of a block's gas, from the lowest tip up.
fn tips_at(block: &Block, percentiles: &[f64]) -> Vec<u128> {
    let base_fee = block.header.base_fee_per_gas.unwrap_or_default();
    let paid = block.transactions.iter().enumerate().map(|(index, mined)| {
        let tip = mined.transaction.effective_tip_per_gas(base_fee);
        (tip.unwrap_or_default(), block.gas_used_by(index))
    });
    let mut paid = Vec::from_iter(paid);
    paid.sort_unstable();
    let tip_at = |percentile: &f64| {
        let threshold = (block.header.gas_used as f64 * percentile / 100.0) as u64;
        let mut gas = 0;
        let reached = paid.iter().find(|(_, used)| {
            gas += used;
            gas >= threshold
        });
        reached.or(paid.last()).map_or(0, |(tip, _)| *tip)
    };
    percentiles.iter().map(tip_at).collect()
}
