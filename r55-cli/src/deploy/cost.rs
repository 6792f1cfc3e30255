//! What is left of a deployment would cost this much.

use std::fmt;

use alloy_primitives::{Address, U256};
use anyhow::ensure;
use serde_json::{Value, json};

use super::estimate::{Estimator, gas_limit};
use super::fees::{Fees, ether, gwei};
use super::plan::{Plan, Step};
use super::{Chain, Settings, probe};

/// What a creation pays for each byte that it deploys.
const GAS_PER_CODE_BYTE: u64 = 200;

pub(super) struct Cost {
    sender: Address,
    balance: U256,
    value: U256,
    fees: Fees,
    address: Address,
    lines: Vec<Line>,
}

struct Line {
    name: String,
    gas: u64,
    limit: u64,
    /// Whether the gas is only that of the code's bytes.
    is_guess: bool,
}

impl Cost {
    /// Fails if a step would.
    pub(super) fn of(
        chain: &Chain,
        plan: &Plan,
        settings: &Settings,
        steps: &[Step],
    ) -> anyhow::Result<Self> {
        if steps.iter().any(|step| step.to().is_some()) {
            probe::check_factory(chain)?;
        }
        let Plan { sender, value, .. } = *plan;
        let balance = chain.balance(sender)?;
        // Or the estimate would fail, with less to say.
        ensure!(
            balance >= value,
            "too few funds: {sender} has {} on chain {}, and --value is {}",
            ether(balance),
            chain.id,
            ether(value)
        );
        let block_limit = chain.latest_block()?.gas_limit.to();
        let line = |step: &Step| {
            let mut estimator = Some(Estimator::new(chain, plan));
            if !step.is_part {
                estimator = Estimator::new(chain, plan).with_parts(steps)?;
            }
            let estimate = estimator.map(|it| it.gas(step)).transpose()?;
            let gas = estimate.unwrap_or(plan.contract.creation.len() as u64 * GAS_PER_CODE_BYTE);
            let given = settings.gas_limit.filter(|_| !step.is_part);
            ensure!(
                given.zip(estimate).is_none_or(|(given, gas)| given >= gas),
                "--gas-limit is below the {gas} gas that {} needs",
                step.name
            );
            Ok(Line {
                name: step.name.clone(),
                gas,
                limit: given.unwrap_or(gas_limit(gas, block_limit)),
                is_guess: estimate.is_none(),
            })
        };
        let last_nonce = chain
            .free_nonce(sender)?
            .saturating_add(steps.len() as u64 - 1);
        Ok(Self {
            sender,
            balance,
            value,
            fees: settings.fees.quote(chain)?,
            address: plan.salted_address().unwrap_or(sender.create(last_nonce)),
            lines: steps.iter().map(line).collect::<anyhow::Result<_>>()?,
        })
    }

    /// The gas limit and the fees of the first step.
    pub(super) fn first_offer(&self) -> (u64, Fees) {
        (self.lines[0].limit, self.fees)
    }

    pub(super) fn check_funds(&self) -> anyhow::Result<()> {
        ensure!(
            self.balance >= self.most(),
            "too few funds: {} has {}, and needs up to {}. Send it {} more",
            self.sender,
            ether(self.balance),
            ether(self.most()),
            ether(self.most().saturating_sub(self.balance))
        );
        Ok(())
    }

    fn expected(&self) -> U256 {
        self.total(|line| line.gas, self.fees.price())
    }

    fn most(&self) -> U256 {
        self.total(|line| line.limit, self.fees.max)
    }

    fn total(&self, gas: fn(&Line) -> u64, price: u128) -> U256 {
        let gas: U256 = self.lines.iter().map(|line| U256::from(gas(line))).sum();
        (gas * U256::from(price)).saturating_add(self.value)
    }

    pub(super) fn to_json(&self) -> Value {
        let line = |line: &Line| {
            let gas = (!line.is_guess).then_some(line.gas);
            json!({ "name": line.name, "gas": gas })
        };
        json!({
            "status": "estimated",
            "address": self.address,
            "sender": self.sender,
            "transactions": Vec::from_iter(self.lines.iter().map(line)),
            "gasPrice": self.fees.price().to_string(),
            "maxFeePerGas": self.fees.max.to_string(),
            "cost": self.expected().to_string(),
            "maxCost": self.most().to_string(),
            "balance": self.balance.to_string(),
        })
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Line {
            name,
            gas,
            is_guess,
            ..
        } in &self.lines
        {
            let remark = match is_guess {
                true => {
                    ", for its bytes alone: this node cannot estimate it before its parts are there"
                }
                false => "",
            };
            writeln!(f, "Gas      {gas} for {name}{remark}")?;
        }
        if !self.value.is_zero() {
            writeln!(f, "Value    {}, which the cost includes", ether(self.value))?;
        }
        let (price, max) = (gwei(self.fees.price()), gwei(self.fees.max));
        writeln!(f, "Price    {price}, at most {max}")?;
        writeln!(
            f,
            "Cost     {}, at most {}",
            ether(self.expected()),
            ether(self.most())
        )?;
        writeln!(f, "Balance  {}", ether(self.balance))?;
        write!(f, "Address  {}", self.address)
    }
}
