//! Mines on request, and sets when blocks come and what their headers say.

use std::{sync::atomic::Ordering, time::Duration};

use alloy_primitives::{B256, U64, U256};
use serde::Deserialize;

use super::{Arguments, Methods};
use crate::{
    Hardfork, Mining,
    backend::Backend,
    chain::{Chain, Settings},
    limits,
    refusal::Refusal,
};

pub(super) fn register(methods: &mut Methods) {
    methods.add(&["evm_mine"], evm_mine);
    methods.add(&["anvil_mine", "hardhat_mine"], |node, arguments| {
        let (blocks, interval) = (arguments.optional_number(0)?, arguments.optional_number(1)?);
        node.change(|chain| mine(chain, blocks, interval))
    });
    register_modes(methods);
    register_time(methods);
    register_settings(methods);
}

fn register_modes(methods: &mut Methods) {
    methods.add_control("getAutomine", |node, _| {
        Ok(node.mining() == Mining::Automatic)
    });
    methods.add_control("setAutomine", |node, arguments| {
        match (arguments.get(0)?, node.mining()) {
            (true, _) => node.set_mining(Mining::Automatic),
            (false, Mining::Automatic) => node.set_mining(Mining::Manual),
            (false, _) => Ok(()),
        }
    });
    methods.add_control("getIntervalMining", |node, _| match node.mining() {
        Mining::Interval(interval) => Ok(Some(interval.as_secs())),
        _ => Ok(None),
    });
    methods.add_control("setIntervalMining", |node, arguments| {
        node.set_mining(match arguments.number(0)? {
            0 => Mining::Manual,
            seconds => Mining::Interval(Duration::from_secs(seconds)),
        })
    });
    methods.add_control("setLoggingEnabled", |node, arguments| {
        node.is_logging.store(arguments.get(0)?, Ordering::Relaxed);
        Ok(())
    });
}

fn register_time(methods: &mut Methods) {
    methods.add_control("increaseTime", |node, arguments| {
        node.change(|chain| Ok(chain.clock.advance(arguments.number(0)?)))
    });
    methods.add_control("setTime", |node, arguments| {
        node.change(|chain| Ok(chain.set_time(arguments.number(0)?)?.max(0)))
    });
    methods.add_control("setNextBlockTimestamp", |node, arguments| {
        node.change(|chain| chain.fix_next_timestamp(arguments.number(0)?))
    });
    methods.add_control("setBlockTimestampInterval", |node, arguments| {
        node.change(|chain| {
            chain.clock.interval = Some(arguments.number(0)?);
            Ok(())
        })
    });
    methods.add_control("removeBlockTimestampInterval", |node, _| {
        node.change(|chain| Ok(chain.clock.interval.take().is_some()))
    });
}

fn register_settings(methods: &mut Methods) {
    methods.add_control("setChainId", |node, arguments| {
        let id = arguments.number(0)?;
        set(node, |settings| settings.chain_id = id)
    });
    methods.add_control("setCoinbase", |node, arguments| {
        let coinbase = arguments.get(0)?;
        set(node, |settings| settings.coinbase = coinbase)
    });
    methods.add_control("setPrevRandao", |node, arguments| {
        let randao = B256::from(arguments.get::<U256>(0)?);
        set(node, |settings| settings.next_randao = Some(randao))
    });
    methods.add_control("setBlockGasLimit", |node, arguments| {
        let gas = limits::check_block_gas(arguments.number(0)?).map_err(Refusal::invalid)?;
        set(node, |settings| settings.gas_limit = gas).map(|()| true)
    });
    methods.add_control("setNextBlockBaseFeePerGas", |node, arguments| {
        let fee = arguments.number(0)?;
        if node.chain().hardfork < Hardfork::London {
            return Err(Refusal::invalid("blocks have no base fee before London"));
        }
        if fee > limits::BASE_FEE {
            return Err(Refusal::Limit(limits::BASE_FEE, "wei of base fee"));
        }
        set(node, |settings| settings.next_base_fee = Some(fee))
    });
    methods.add_control("setMinGasPrice", |node, arguments| {
        let price = arguments.number(0)?;
        if node.chain().hardfork >= Hardfork::London {
            return Err(Refusal::invalid(
                "a minimum gas price is not supported when EIP-1559 is active; set the base fee",
            ));
        }
        set(node, |settings| settings.min_gas_price = price)
    });
}

fn set(node: &Backend, change: impl FnOnce(&mut Settings)) -> Result<(), Refusal> {
    node.change(|chain| {
        change(&mut chain.settings);
        Ok(())
    })
}

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "expected a timestamp, or an object with timestamp and blocks"
)]
enum MineOptions {
    Timestamp(Option<U64>),
    Object {
        timestamp: Option<U64>,
        blocks: Option<U64>,
    },
}

fn evm_mine(node: &Backend, arguments: Arguments) -> Result<U64, Refusal> {
    let (timestamp, blocks) = match arguments.get(0)? {
        MineOptions::Timestamp(timestamp) => (timestamp, None),
        MineOptions::Object { timestamp, blocks } => (timestamp, blocks),
    };
    node.change(|chain| {
        if let Some(timestamp) = timestamp {
            chain.fix_next_timestamp(timestamp.to())?;
        }
        mine(chain, blocks.map(|blocks| blocks.to()), None)
    })?;
    Ok(U64::ZERO)
}

/// Mines blocks, one by default, with the clock moved on by `interval` before each.
fn mine(chain: &mut Chain, blocks: Option<u64>, interval: Option<u64>) -> Result<(), Refusal> {
    let blocks = blocks.unwrap_or(1);
    if blocks > limits::BLOCKS_MINED_AT_ONCE {
        return Err(Refusal::Limit(
            limits::BLOCKS_MINED_AT_ONCE,
            "blocks to mine",
        ));
    }
    for _ in 0..blocks {
        chain.clock.advance(interval.unwrap_or_default());
        chain.mine_from_pool()?;
    }
    Ok(())
}
