//! Finds how much gas a request needs.

use std::collections::BTreeMap;

use alloy_primitives::{Address, B256, U256};
use revm::context::{Transaction, result::ResultAndState};

use super::Simulation;
use crate::refusal::Refusal;

/// What a call with value hands its callee for free, and must have left to do so.
const CALL_STIPEND: u64 = 2_300;

/// How many logs a run made, and how it left each account that it touched.
#[derive(PartialEq)]
struct Effects(usize, BTreeMap<Address, AccountEffect>);

#[derive(PartialEq)]
struct AccountEffect {
    /// As if gas were free, since the fee may vary with the gas limit.
    balance: U256,
    nonce: u64,
    code_hash: B256,
    changed_slots: BTreeMap<U256, U256>,
}

impl Simulation<'_> {
    /// The least gas with which the request does what it does with all the gas, both now and
    /// `delay` seconds later.
    ///
    /// The clock moves between an estimate and its transaction, and much code does more work once
    /// time has passed since the last block, as a pool does for its price oracle.
    pub(crate) fn estimate_gas(&mut self, delay: u64) -> Result<u64, Refusal> {
        let now = self.run_with_all_gas()?;
        let estimate = self.least_gas_for(&now)?;
        if delay == 0 {
            return Ok(estimate);
        }
        self.evm.context_mut().block.timestamp += U256::from(delay);
        match self.run(self.all_gas()) {
            Ok(later) if gas_spent(&later) != gas_spent(&now) => {
                Ok(self.least_gas_for(&later)?.max(estimate))
            }
            Err(unreadable @ Refusal::Read(_)) => Err(unreadable),
            // No gas would save one that fails later, as at a deadline.
            Ok(_) | Err(_) => Ok(estimate),
        }
    }

    /// Success alone is not enough: a contract may carry on after its sub-call ran out of gas.
    fn least_gas_for(&mut self, best: &ResultAndState) -> Result<u64, Refusal> {
        let (spent, wanted) = (gas_spent(best), self.effects(best));
        let mut enough = self.all_gas();
        let mut too_little = spent - 1;
        // Most need what they spend, or that and the 64th that a sub-call holds back.
        let with_reserve = (spent + CALL_STIPEND).saturating_mul(64) / 63;
        let mut guesses = [spent, with_reserve.max(spent + 1)].into_iter();
        while too_little + 1 < enough {
            let gas = guesses.find(|&guess| guess < enough);
            let gas = gas.unwrap_or(too_little.midpoint(enough));
            match self.run(gas) {
                Ok(run) if self.effects(&run) == wanted => enough = gas,
                Err(unreadable @ Refusal::Read(_)) => return Err(unreadable),
                _ => too_little = gas,
            }
        }
        Ok(enough)
    }

    fn effects(&self, run: &ResultAndState) -> Effects {
        let header = &self.block.header;
        let base_fee = header.base_fee_per_gas.unwrap_or_default().into();
        let price = self.transaction.effective_gas_price(base_fee);
        let cost = |price: u128| U256::from(price) * U256::from(run.result.tx_gas_used());
        let touched = run.state.iter().filter(|(_, it)| it.is_touched());
        let effects = touched.map(|(&address, account)| {
            let mut balance = account.info.balance;
            if address == self.transaction.caller {
                balance = balance.wrapping_add(cost(price));
            }
            if address == header.beneficiary {
                balance = balance.wrapping_sub(cost(price.saturating_sub(base_fee)));
            }
            let slots = account.changed_storage_slots();
            let effect = AccountEffect {
                balance,
                nonce: account.info.nonce,
                code_hash: account.info.code_hash,
                changed_slots: slots
                    .map(|(&key, slot)| (key, slot.present_value))
                    .collect(),
            };
            (address, effect)
        });
        Effects(run.result.logs().len(), effects.collect())
    }
}

/// Before refunds.
fn gas_spent(run: &ResultAndState) -> u64 {
    let gas = run.result.gas();
    gas.total_gas_spent().max(gas.floor_gas())
}
