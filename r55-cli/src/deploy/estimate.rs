//! The gas of a step, or why the step would fail.

use alloy_primitives::{Address, Bytes, U64};
use anyhow::anyhow;
use r55_node::client::ClientError;
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::Chain;
use super::plan::{FACTORY, Plan, Step};

/// `revert(0, 0)`
const REVERTER: &str = "0x60006000fd";

/// Estimates as if the parts were on the chain.
pub(super) struct Estimator<'a> {
    chain: &'a Chain,
    plan: &'a Plan,
    overrides: Map<String, Value>,
}

impl<'a> Estimator<'a> {
    pub(super) fn new(chain: &'a Chain, plan: &'a Plan) -> Self {
        let overrides = Map::new();
        Self {
            chain,
            plan,
            overrides,
        }
    }

    /// One that takes the missing parts for deployed, if the node has state overrides.
    pub(super) fn with_parts(mut self, steps: &[Step]) -> anyhow::Result<Option<Self>> {
        let is_missing = |address| steps.iter().any(|step| step.address == Some(address));
        let mut missing = self
            .plan
            .contract
            .parts
            .iter()
            .filter(|it| is_missing(it.address))
            .peekable();
        if let Some(part) = missing.peek()
            && !self.obeys_overrides(part.address)?
        {
            return Ok(None);
        }
        let entries = missing.map(|part| (part.address.to_string(), json!({ "code": part.code })));
        self.overrides = entries.collect();
        Ok(Some(self))
    }

    /// Some nodes refuse overrides, and some ignore them.
    fn obeys_overrides(&self, empty: Address) -> anyhow::Result<bool> {
        let call = json!({ "from": self.plan.sender, "to": empty });
        let params = json!([call, "latest", { empty.to_string(): { "code": REVERTER } }]);
        match self.chain.rpc.client.call::<U64>("eth_estimateGas", params) {
            Ok(_) => Ok(false),
            Err(error @ ClientError::Refused { .. }) => Ok(revert_data(&error).is_some()),
            Err(error) => Err(self.chain.rpc.failure("an estimate", error)),
        }
    }

    pub(super) fn gas(&self, step: &Step) -> anyhow::Result<u64> {
        let Step {
            name, data, value, ..
        } = step;
        let call =
            json!({ "from": self.plan.sender, "to": step.to(), "data": data, "value": value });
        let error = match self.estimate(call) {
            Ok(gas) => return Ok(gas),
            Err(error @ ClientError::Refused { .. }) => error,
            Err(error) => return Err(self.chain.rpc.failure("an estimate", error)),
        };
        let error = match step.to() {
            Some(_) if !step.is_part => self.without_factory().err().unwrap_or(error),
            _ => error,
        };
        Err(match revert_data(&error).filter(|_| !step.is_part) {
            Some(data) => {
                let outcome = (self.plan.contracts).reverted(Some(&self.plan.contract), data);
                anyhow!("in the estimate, the constructor of {name} {outcome}")
            }
            None => (self.chain.rpc).failure(&format!("an estimate for {name}"), error),
        })
    }

    /// The factory drops a constructor's error, and has no ether to send in a trial.
    fn without_factory(&self) -> Result<u64, ClientError> {
        let Plan { sender, value, .. } = *self.plan;
        let from = if value.is_zero() { FACTORY } else { sender };
        self.estimate(json!({ "from": from, "data": self.plan.creation_data(), "value": value }))
    }

    fn estimate(&self, call: Value) -> Result<u64, ClientError> {
        // Some nodes default to the pending block, where a step that waits collides with itself.
        let params = match self.overrides.is_empty() {
            true => json!([call, "latest"]),
            false => json!([call, "latest", self.overrides]),
        };
        let gas: U64 = self.chain.rpc.client.call("eth_estimateGas", params)?;
        Ok(gas.to())
    }
}

fn revert_data(error: &ClientError) -> Option<Bytes> {
    let ClientError::Refused {
        code,
        message,
        data,
    } = error
    else {
        return None;
    };
    // Hardhat nests it.
    let data = data.as_ref().map(|data| data.get("data").unwrap_or(data));
    let data = data.and_then(|data| Bytes::deserialize(data).ok());
    (*code == 3 || message.to_lowercase().contains("revert")).then(|| data.unwrap_or_default())
}
