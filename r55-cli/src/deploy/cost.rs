//! What is left of a deployment would cost this much.

use std::fmt;

use alloy_primitives::{Address, U256};
use anyhow::ensure;
use serde_json::{Value, json};

use super::estimate::Estimator;
use super::fees::{Fees, ether, gwei};
use super::plan::{Plan, Step};
use super::record::Transaction;
use super::{Chain, Settings, gas_limit, probe};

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
    basis: Basis,
}

/// Where a line's gas comes from.
#[derive(PartialEq)]
enum Basis {
    Estimate,
    CodeBytes,
    /// The limit of the transaction that it replaces.
    Limit,
}

impl Cost {
    /// Fails if a step would. `waiting` are the transactions for these steps that are in the pool.
    pub(super) fn of(
        chain: &Chain,
        plan: &Plan,
        settings: &Settings,
        steps: &[Step],
        waiting: &[&Transaction],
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
            let limit = match settings.gas_limit.filter(|_| !step.is_part) {
                Some(given) => {
                    let needed = estimate.unwrap_or(plan.deployed_len() as u64 * GAS_PER_CODE_BYTE);
                    gas_limit::check_given(chain, &step.name, given, needed, block_limit)?;
                    given
                }
                // A guess may be too high, so it is no reason to refuse.
                None if estimate.is_none() => {
                    gas_limit::with_margin(&step.name, gas.min(block_limit), block_limit)?
                }
                None => gas_limit::with_margin(&step.name, gas, block_limit)?,
            };
            Ok(Line {
                name: step.name.clone(),
                gas,
                limit,
                basis: estimate.map_or(Basis::CodeBytes, |_| Basis::Estimate),
            })
        };
        Ok(Self {
            sender,
            balance,
            value,
            fees: settings.fees.quote(chain)?,
            address: address(chain, plan, steps, waiting)?,
            lines: steps.iter().map(line).collect::<anyhow::Result<_>>()?,
        })
    }

    /// Of sending `step` again in place of `old`.
    pub(super) fn of_replacement(
        chain: &Chain,
        plan: &Plan,
        step: &Step,
        old: &Transaction,
        fees: Fees,
    ) -> anyhow::Result<Self> {
        Ok(Self {
            sender: plan.sender,
            balance: chain.balance(plan.sender)?,
            value: step.value,
            fees,
            address: old.creates,
            lines: vec![Line {
                name: step.name.clone(),
                gas: old.gas_limit,
                limit: old.gas_limit,
                basis: Basis::Limit,
            }],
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
            let gas = (line.basis == Basis::Estimate).then_some(line.gas);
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

/// Where the contract will be.
fn address(
    chain: &Chain,
    plan: &Plan,
    steps: &[Step],
    waiting: &[&Transaction],
) -> anyhow::Result<Address> {
    let creation = waiting.iter().rfind(|it| !it.is_part);
    if let Some(address) = plan.salted_address().or(creation.map(|it| it.creates)) {
        return Ok(address);
    }
    // The free nonce already counts a part that waits.
    let waits = |step: &Step| waiting.iter().any(|it| step.address == Some(it.creates));
    let unsent_parts = steps.iter().filter(|it| it.is_part && !waits(it)).count();
    let nonce = chain.free_nonce(plan.sender)?;
    Ok(plan
        .sender
        .create(nonce.saturating_add(unsent_parts as u64)))
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Line {
            name, gas, basis, ..
        } in &self.lines
        {
            let remark = match basis {
                Basis::CodeBytes => {
                    ", for its bytes alone: this node cannot estimate it before its parts are there"
                }
                Basis::Limit => " at most, in place of the transaction that waits",
                Basis::Estimate => "",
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
