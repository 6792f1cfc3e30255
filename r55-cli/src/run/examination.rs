//! Running one transaction, and gathering all that is shown of it.

use std::net::TcpListener;
use std::path::PathBuf;
use std::sync::Arc;

use alloy_json_abi::Function;
use alloy_primitives::Address;
use anyhow::Context;
use r55::revm::DatabaseRef;
use r55::revm::context::result::{ExecutionResult, ResultAndState};
use r55::revm::database::InMemoryDB;
use r55_debug::{Contract, Contracts, Decoded, Outcome, Transaction};

use super::flame_graph;
use super::report::{Event, GasProfile, Report};
use crate::gdb;

/// What only the last step gets.
#[derive(Default)]
pub(crate) struct Extras {
    pub(crate) profile: Option<PathBuf>,
    pub(crate) gdb: Option<TcpListener>,
    pub(crate) debugged: Option<Arc<Contract>>,
}

/// What a transaction calls or deploys, in words.
pub(super) struct Subject {
    pub(super) contract: Option<Arc<Contract>>,
    pub(super) function: Option<Function>,
    pub(super) call: Decoded,
}

pub(super) struct Examination<'a> {
    pub(super) step: usize,
    pub(super) transaction: &'a Transaction,
    /// From before the transaction.
    pub(super) state: &'a InMemoryDB,
    pub(super) contracts: &'a Contracts,
    pub(super) traces: bool,
}

impl Examination<'_> {
    pub(super) fn run(
        &self,
        subject: Subject,
        extras: Extras,
    ) -> anyhow::Result<(Report, ResultAndState)> {
        let Self {
            transaction,
            state,
            contracts,
            ..
        } = *self;
        let ran = match extras.gdb {
            Some(listener) => {
                let contract = extras.debugged.or(subject.contract.clone());
                let contract =
                    contract.context("name the contract to debug with --gdb-contract")?;
                gdb::serve(&listener, &contract, contracts, transaction, state)?
            }
            None => transaction.run(state)?,
        };
        let (result, to) = (&ran.result, transaction.tx.kind.into_to());

        let wants_trace = self.traces || !result.is_success();
        let trace = wants_trace.then(|| transaction.trace(state, contracts));
        let trace = trace.transpose()?.unwrap_or_default();
        let outcome = match result {
            ExecutionResult::Success { .. } if to.is_none() => Outcome::returned(None, &[]),
            ExecutionResult::Success { output, .. } => {
                Outcome::returned(subject.function.as_ref(), output.data())
            }
            ExecutionResult::Revert { output, .. } => {
                contracts.reverted(subject.contract.as_deref(), output.clone())
            }
            ExecutionResult::Halt { reason, .. } => trace.halt().unwrap_or(Outcome::Halted {
                reason: reason.to_string(),
            }),
        };
        let profile = extras.profile.map(|file| {
            let profile = transaction.profile(state, contracts)?;
            flame_graph::draw(&profile, &file)?;
            anyhow::Ok(GasProfile::new(&profile, result.gas(), &file))
        });
        let report = Report {
            step: self.step,
            contract: subject.contract.map(|contract| contract.name.clone()),
            address: to.or(result.created_address()),
            function: subject.call,
            is_deployment: to.is_none(),
            outcome,
            events: self.events(&ran),
            gas_used: result.tx_gas_used(),
            profile: profile.transpose()?,
            prints: transaction.prints(state, contracts)?,
            backtraces: trace.backtraces.clone(),
            trace: self.traces.then_some(trace),
        };
        Ok((report, ran))
    }

    fn events(&self, ran: &ResultAndState) -> Vec<Event> {
        let logs = ran.result.logs().iter().filter(|_| ran.result.is_success());
        let events = logs.map(|log| {
            // The transaction may have created it.
            let code = ran
                .state
                .get(&log.address)
                .and_then(|it| it.info.code.as_ref());
            let contract = match code {
                Some(code) => self.contracts.deployed_as(code.original_byte_slice()),
                None => contract_at(self.contracts, self.state, log.address),
            };
            Event {
                address: log.address,
                event: self.contracts.event(contract.map(|it| &**it), &log.data),
                contract: contract.map(|contract| contract.name.clone()),
            }
        });
        events.collect()
    }
}

pub(super) fn contract_at<'a>(
    contracts: &'a Contracts,
    state: &InMemoryDB,
    address: Address,
) -> Option<&'a Arc<Contract>> {
    let Ok(account) = state.basic_ref(address);
    let account = account?;
    let Ok(code) = (account.code).map_or_else(|| state.code_by_hash_ref(account.code_hash), Ok);
    contracts.deployed_as(code.original_byte_slice())
}
