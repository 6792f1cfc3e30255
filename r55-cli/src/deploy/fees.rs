//! What a transaction offers for its gas.

use alloy_primitives::{U128, U256};
use anyhow::ensure;
use r55_node::client::ClientError;
use serde_json::json;

use super::{Chain, Unquoted};
use crate::run::wei;

#[derive(Clone, Copy, clap::Args)]
pub(crate) struct FeeArguments {
    /// The most to pay for a unit of gas, such as 20gwei [default: twice the base fee, and the
    /// priority fee]
    #[arg(long, value_name = "WEI", value_parser = Unquoted(price))]
    max_fee: Option<u128>,
    /// The tip for a unit of gas [default: what the node suggests]
    #[arg(long, value_name = "WEI", value_parser = Unquoted(price))]
    priority_fee: Option<u128>,
}

#[derive(Clone, Copy)]
pub(super) struct Fees {
    /// None on a chain from before EIP-1559, where the whole price is a tip.
    pub(super) base: Option<u128>,
    pub(super) max: u128,
    pub(super) priority: u128,
}

impl Fees {
    /// What a unit of gas would cost now.
    pub(super) fn price(&self) -> u128 {
        (self.base.unwrap_or(0).saturating_add(self.priority)).min(self.max)
    }
}

impl FeeArguments {
    pub(super) fn quote(&self, chain: &Chain) -> anyhow::Result<Fees> {
        let base = chain.latest_block()?.base_fee_per_gas.map(|it| it.to());
        let priority = match (self.priority_fee, base) {
            (Some(given), _) => given,
            (None, Some(base)) => suggested_tip(chain, base)?,
            (None, None) => gas_price(chain)?,
        };
        let least = base.unwrap_or(0);
        let max = (self.max_fee).unwrap_or(least.saturating_mul(2).saturating_add(priority));
        ensure!(
            max >= least,
            "--max-fee is below the chain's base fee of {}",
            gwei(least)
        );
        let priority = priority.min(max);
        Ok(Fees {
            base,
            max,
            priority,
        })
    }

    /// The fees with which to replace a waiting transaction, if the base fee has passed its offer or
    /// the user now offers more.
    pub(super) fn outbid(
        &self,
        chain: &Chain,
        old_max: u128,
        old_priority: u128,
    ) -> anyhow::Result<Option<Fees>> {
        let mut fees = self.quote(chain)?;
        let is_wanted = fees.base > Some(old_max)
            || self.max_fee > Some(old_max)
            || self.priority_fee > Some(old_priority);
        // Pools want a tenth more of both.
        let raised = |old: u128| old.saturating_add(old / 8 + 1);
        fees.priority = fees.priority.max(raised(old_priority));
        fees.max = (self.max_fee).unwrap_or(fees.max.max(raised(old_max)).max(fees.priority));
        fees.priority = fees.priority.min(fees.max);
        Ok(is_wanted.then_some(fees))
    }
}

fn suggested_tip(chain: &Chain, base: u128) -> anyhow::Result<u128> {
    match (chain.rpc.client).call::<U128>("eth_maxPriorityFeePerGas", json!([])) {
        Ok(tip) => Ok(tip.to()),
        Err(ClientError::Refused { .. }) => Ok(gas_price(chain)?.saturating_sub(base)),
        Err(error) => Err(chain.rpc.failure("the priority fee", error)),
    }
}

fn gas_price(chain: &Chain) -> anyhow::Result<u128> {
    let price: U128 = chain.rpc.get("the gas price", "eth_gasPrice", json!([]))?;
    Ok(price.to())
}

fn price(text: &str) -> Result<u128, &'static str> {
    wei(text)?.try_into().map_err(|_| "it is too large")
}

pub(super) fn ether(wei: U256) -> String {
    format!("{} ether", decimal(wei, 18))
}

pub(super) fn gwei(wei: u128) -> String {
    format!("{} gwei", decimal(U256::from(wei), 9))
}

fn decimal(number: U256, places: usize) -> String {
    let digits = format!("{:0>width$}", number.to_string(), width = places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    match fraction.trim_end_matches('0') {
        "" => whole.to_owned(),
        fraction => format!("{whole}.{fraction}"),
    }
}
