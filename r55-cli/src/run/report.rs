//! What `r55 run` says of a step, as text and as JSON.

use std::fmt;
use std::path::Path;

use alloy_primitives::Address;
use r55::revm::context::result::ResultGas;
use r55_debug::text::one_line;
use r55_debug::{Backtrace, Decoded, FunctionGas, Outcome, Profile, Trace};
use serde::Serialize;

const TOP_FUNCTIONS: usize = 20;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Report {
    pub(super) step: usize,
    pub(super) contract: Option<String>,
    /// What it called or deployed.
    pub(super) address: Option<Address>,
    pub(super) function: Decoded,
    #[serde(skip)]
    pub(super) is_deployment: bool,
    #[serde(flatten)]
    pub(super) outcome: Outcome,
    pub(super) events: Vec<Event>,
    pub(super) gas_used: u64,
    pub(super) prints: Vec<String>,
    pub(super) backtraces: Vec<Backtrace>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) trace: Option<Trace>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) profile: Option<GasProfile>,
}

#[derive(Serialize)]
pub(super) struct Event {
    pub(super) address: Address,
    pub(super) contract: Option<String>,
    #[serde(flatten)]
    pub(super) event: Decoded,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct GasProfile {
    file: String,
    intrinsic_gas: u64,
    execution_gas: u64,
    refund: u64,
    /// What EIP-7623 adds, to reach the least that this much calldata costs.
    calldata_surcharge: u64,
    functions: Vec<FunctionGas>,
}

impl GasProfile {
    pub(super) fn new(profile: &Profile, gas: &ResultGas, file: &Path) -> Self {
        Self {
            file: file.display().to_string(),
            intrinsic_gas: gas.total_gas_spent().saturating_sub(profile.total()),
            execution_gas: profile.total(),
            refund: gas.final_refunded(),
            calldata_surcharge: (gas.tx_gas_used() + gas.final_refunded())
                .saturating_sub(gas.total_gas_spent()),
            functions: profile.functions(),
        }
    }
}

impl Report {
    pub(crate) fn is_success(&self) -> bool {
        matches!(self.outcome, Outcome::Returned { .. })
    }

    /// All that follows its first line.
    pub(crate) fn body(&self) -> String {
        let details = self.details();
        let lines = details.iter().flat_map(|it| it.lines());
        let mut body = String::from_iter(lines.map(|line| format!("\n   {line}")));
        body.extend(self.backtraces.iter().map(|it| format!("\n\n{it}")));
        body.extend(self.profile.iter().map(|it| format!("\n\n{it}")));
        body
    }

    fn details(&self) -> Vec<String> {
        let mut lines = self.prints.clone();
        match &self.trace {
            Some(trace) => lines.push(trace.to_string()),
            None => lines.extend(self.events.iter().map(|it| {
                let source = it.contract.clone().unwrap_or(it.address.to_string());
                format!("emit {source}.{}", it.event)
            })),
        }
        let outcome = match self.address.filter(|_| self.is_deployment) {
            Some(address) => format!("deployed at {address}"),
            None => self.outcome.to_string(),
        };
        lines.push(format!("{outcome}, using {} gas", self.gas_used));
        lines
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let address = self.address.map(|address| address.to_string());
        let contract = self.contract.clone().or(address).unwrap_or_default();
        write!(f, "@{} {contract}.", self.step)?;
        match self.trace {
            Some(_) => write!(f, "{}", self.function.name),
            None => write!(f, "{}", self.function),
        }?;
        f.write_str(&self.body())
    }
}

impl fmt::Display for GasProfile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{:>8} {:>8}  Function", "Total", "Own")?;
        for FunctionGas { name, total, own } in self.functions.iter().take(TOP_FUNCTIONS) {
            writeln!(f, "{total:8} {own:8}  {name}")?;
        }
        write!(
            f,
            "\n{} shows the {} gas of execution, without {} intrinsic gas and a refund of {}",
            one_line(&self.file),
            self.execution_gas,
            self.intrinsic_gas,
            self.refund
        )?;
        match self.calldata_surcharge {
            0 => Ok(()),
            gas => write!(f, "; the floor price of the calldata adds {gas}"),
        }
    }
}
