//! What only a development chain allows: snapshots, mining, time travel and edits of state.

use alloy_primitives::{Address, B256, U64, U256};
use alloy_rpc_types_eth::state::AccountOverride;
use serde::Deserialize;

use super::{Arguments, Methods};
use crate::{backend::Backend, chain::Chain, limits, refusal::Refusal};

pub(super) fn register(methods: &mut Methods) {
    methods.add(&["evm_snapshot", "anvil_snapshot"], |node, _| {
        Ok(U64::from(node.snapshot()))
    });
    methods.add(&["evm_revert", "anvil_revert"], |node, arguments| {
        Ok(node.revert(arguments.number(0)?))
    });
    methods.add(&["evm_mine"], evm_mine);
    methods.add(&["anvil_mine", "hardhat_mine"], |node, arguments| {
        let (blocks, interval) = (arguments.get(0)?, arguments.get(1)?);
        node.change(|chain| mine(chain, blocks, interval))
    });
    methods.add(
        &["evm_increaseTime", "anvil_increaseTime"],
        |node, arguments| node.change(|chain| Ok(chain.clock.advance(arguments.number(0)?))),
    );
    methods.add(
        &["evm_setNextBlockTimestamp", "anvil_setNextBlockTimestamp"],
        |node, arguments| node.change(|chain| chain.fix_next_timestamp(arguments.number(0)?)),
    );
    methods.add(
        &["anvil_setBalance", "hardhat_setBalance"],
        |node, arguments| {
            edit(
                node,
                &arguments,
                AccountOverride::default().with_balance(arguments.get(1)?),
            )
        },
    );
    methods.add(
        &["anvil_setNonce", "hardhat_setNonce"],
        |node, arguments| {
            edit(
                node,
                &arguments,
                AccountOverride::default().with_nonce(arguments.number(1)?),
            )
        },
    );
    methods.add(&["anvil_setCode", "hardhat_setCode"], |node, arguments| {
        let code = Some(arguments.get(1)?);
        edit(
            node,
            &arguments,
            AccountOverride {
                code,
                ..Default::default()
            },
        )
    });
    methods.add(
        &["anvil_setStorageAt", "hardhat_setStorageAt"],
        |node, arguments| {
            let word = |index| arguments.get::<U256>(index).map(B256::from);
            let change = AccountOverride::default().with_state_diff([(word(1)?, word(2)?)]);
            edit(node, &arguments, change).map(|()| true)
        },
    );
    methods.add(
        &["anvil_impersonateAccount", "hardhat_impersonateAccount"],
        |node, arguments| {
            node.impersonated().insert(arguments.get(0)?);
            Ok(())
        },
    );
    methods.add(
        &[
            "anvil_stopImpersonatingAccount",
            "hardhat_stopImpersonatingAccount",
        ],
        |node, arguments| {
            node.impersonated().remove(&arguments.get::<Address>(0)?);
            Ok(())
        },
    );
}

fn edit(node: &Backend, arguments: &Arguments, change: AccountOverride) -> Result<(), Refusal> {
    node.change(|chain| chain.edit(arguments.get(0)?, change))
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
        mine(chain, blocks, None)
    })?;
    Ok(U64::ZERO)
}

/// Mines empty blocks, one by default, with the clock moved on by `interval` before each.
fn mine(chain: &mut Chain, blocks: Option<U64>, interval: Option<U64>) -> Result<(), Refusal> {
    let blocks = blocks.map_or(1, |blocks| blocks.to());
    if blocks > limits::BLOCKS_MINED_AT_ONCE {
        return Err(Refusal::Limit(
            limits::BLOCKS_MINED_AT_ONCE,
            "blocks to mine",
        ));
    }
    for _ in 0..blocks {
        chain.clock.advance(interval.unwrap_or_default().to());
        chain.mine_empty();
    }
    Ok(())
}
