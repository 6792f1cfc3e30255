//! A node's transaction, run again here.

use alloy_primitives::{B256, Log, TxKind, U64};
use anyhow::{Context, anyhow};
use r55::Engine;
use r55::revm::context::result::ExecutionResult;
use r55::revm::database::InMemoryDB;
use r55_debug::{Contracts, Trace, Transaction};
use r55_node::Replay;
use serde::Deserialize;
use serde_json::json;

use super::examination::{Examination, Extras, Subject, contract_at};
use super::report::Report;
use crate::rpc::Rpc;
use crate::terminal;

/// A transaction or a call, with all the state that it reads.
pub(crate) struct Replayed {
    transaction: Transaction,
    state: InMemoryDB,
}

/// What the chain says that a transaction did.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Receipt {
    /// None before Byzantium.
    status: Option<U64>,
    gas_used: U64,
    logs: Vec<Log>,
}

impl From<Replay> for Replayed {
    fn from(replay: Replay) -> Self {
        let Replay {
            tx,
            block,
            cfg,
            config,
            state,
            ..
        } = replay;
        let transaction = Transaction {
            tx,
            block,
            cfg,
            config,
        };
        Self { transaction, state }
    }
}

impl Replayed {
    pub(crate) fn fetch(rpc: &Rpc, hash: B256, engine: Engine) -> anyhow::Result<(Self, Receipt)> {
        let host = rpc.client.host();
        let receipt: Option<Receipt> =
            rpc.get("the receipt", "eth_getTransactionReceipt", json!([hash]))?;
        let receipt = receipt
            .with_context(|| format!("the node at {host} has no mined transaction {hash}"))?;
        let mut replay =
            Replay::fetch(&rpc.client, hash).with_context(|| format!("cannot replay {hash}"))?;
        replay.config.engine = engine;
        Ok((replay.into(), receipt))
    }

    /// As `r55 run` shows a step. It fails if the transaction does.
    pub(crate) fn show(
        &self,
        receipt: &Receipt,
        contracts: &Contracts,
        extras: Extras,
        as_json: bool,
    ) -> anyhow::Result<()> {
        let (report, result) = self.examine(contracts, &self.trace(contracts)?, extras)?;
        let differences = receipt.differences(&result);
        let error = (!result.is_success()).then_some("the transaction failed");
        if as_json {
            terminal::print_json(&json!({
                "success": error.is_none(), "error": error, "steps": [report], "differences": differences,
            }))?;
        } else {
            terminal::print(report)?;
        }
        if !differences.is_empty() {
            terminal::note(format_args!(
                "warning: this replay differs from the receipt: {}. The chain may have other rules \
                 or prices, or its state was changed by hand",
                differences.join("; ")
            ));
        }
        error.map_or(Ok(()), |error| Err(anyhow!(error)))
    }

    pub(crate) fn trace(&self, contracts: &Contracts) -> anyhow::Result<Trace> {
        let trace = self.transaction.trace(&self.state, contracts);
        // revm's errors repeat their cause.
        trace.map_err(|error| anyhow!("the transaction does not run here: {error}"))
    }

    pub(crate) fn examine(
        &self,
        contracts: &Contracts,
        trace: &Trace,
        extras: Extras,
    ) -> anyhow::Result<(Report, ExecutionResult)> {
        let Self { transaction, state } = self;
        let data = &transaction.tx.data;
        let (contract, selector) = match transaction.tx.kind {
            TxKind::Create => (contracts.created_by(data), None),
            TxKind::Call(to) => (contract_at(contracts, state, to), data.first_chunk()),
        };
        let own = contract.map(|it| &**it);
        let subject = Subject {
            function: selector.and_then(|it| contracts.function(own, it)).cloned(),
            contract: contract.cloned(),
            call: trace
                .first_call()
                .context("the transaction runs nothing")?
                .clone(),
        };
        let examination = Examination {
            step: 1,
            transaction,
            state,
            contracts,
            traces: true,
        };
        let (report, ran) = examination.run(subject, extras)?;
        Ok((report, ran.result))
    }
}

impl Receipt {
    /// How a local run differs from it.
    fn differences(&self, here: &ExecutionResult) -> Vec<String> {
        let mut differences = Vec::new();
        let ending = |is_success| if is_success { "succeeded" } else { "failed" };
        let (is_success, gas) = (here.is_success(), here.tx_gas_used());
        if self
            .status
            .is_some_and(|status| status.is_zero() == is_success)
        {
            let (there, here) = (ending(!is_success), ending(is_success));
            differences.push(format!("it {there} on the chain, and {here} here"));
        }
        if self.gas_used != U64::from(gas) {
            differences.push(format!(
                "it used {} gas on the chain, and {gas} here",
                self.gas_used
            ));
        }
        if !self
            .logs
            .iter()
            .eq(here.logs().iter().filter(|_| is_success))
        {
            differences.push("its events on the chain are not those here".to_owned());
        }
        differences
    }
}
