//! What gas costs, and what it has cost.

use alloy_consensus::Transaction;
use alloy_eips::{BlockId, eip4844::BLOB_TX_MIN_BLOB_GASPRICE};
use alloy_primitives::U128;
use alloy_rpc_types_eth::FeeHistory;

use super::{Arguments, Methods};
use crate::{backend::Backend, chain::base_fee_after, limits, refusal::Refusal};

pub(super) const SUGGESTED_TIP: u128 = 1_000_000_000;

pub(super) fn register(methods: &mut Methods) {
    methods.add(&["eth_gasPrice"], |node, _| {
        Ok(U128::from(node.chain().next_base_fee() + SUGGESTED_TIP))
    });
    methods.add(&["eth_maxPriorityFeePerGas"], |_, _| {
        Ok(U128::from(SUGGESTED_TIP))
    });
    methods.add(&["eth_blobBaseFee"], |_, _| {
        Ok(U128::from(BLOB_TX_MIN_BLOB_GASPRICE))
    });
    methods.add(&["eth_feeHistory"], history);
}

fn history(node: &Backend, arguments: Arguments) -> Result<FeeHistory, Refusal> {
    let chain = node.chain();
    let count = arguments.number(0)?.min(limits::FEE_HISTORY_BLOCKS);
    let newest = &chain.find(arguments.get::<BlockId>(1)?)?.header;
    let percentiles: Vec<f64> = arguments.get_or_default(2)?;
    if percentiles.len() > limits::FEE_PERCENTILES {
        return Err(Refusal::Limit(
            limits::FEE_PERCENTILES as u64,
            "percentiles",
        ));
    }
    if !percentiles.is_sorted() || percentiles.iter().any(|p| !(0.0..=100.0).contains(p)) {
        return Err(Refusal::invalid("percentiles must rise from 0 to 100"));
    }
    if count == 0 {
        return Ok(FeeHistory::default());
    }

    let oldest_block = (newest.number + 1).saturating_sub(count);
    let mut history = FeeHistory {
        oldest_block,
        reward: (!percentiles.is_empty()).then(Vec::new),
        ..FeeHistory::default()
    };
    for block in (oldest_block..=newest.number).filter_map(|number| chain.block(number)) {
        let header = &block.header;
        let base_fee = header.base_fee_per_gas.unwrap_or_default();
        history.base_fee_per_gas.push(base_fee.into());
        history
            .gas_used_ratio
            .push(header.gas_used as f64 / header.gas_limit as f64);
        history.blob_gas_used_ratio.push(0.0);
        if let Some(rewards) = &mut history.reward {
            // A block's one transaction is every percentile of it.
            let tip = block
                .transaction()
                .and_then(|sent| sent.effective_tip_per_gas(base_fee));
            rewards.push(vec![tip.unwrap_or_default(); percentiles.len()]);
        }
    }
    history.base_fee_per_gas.push(base_fee_after(newest).into());
    history.base_fee_per_blob_gas = vec![BLOB_TX_MIN_BLOB_GASPRICE; history.base_fee_per_gas.len()];
    Ok(history)
}
