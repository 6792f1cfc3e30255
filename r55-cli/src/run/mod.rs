//! The chain of `r55 run`, on which it sends each step.

mod arguments;
mod flame_graph;
pub(crate) mod report;
mod steps;
mod workshop;

use std::net::TcpListener;
use std::path::PathBuf;
use std::sync::Arc;

use alloy_dyn_abi::JsonAbiExt;
use alloy_json_abi::Function;
use alloy_primitives::{Address, TxKind, hex};
use anyhow::{Context, ensure};
use r55::revm::context::result::{ExecutionResult, ResultAndState};
use r55::revm::context::{CfgEnv, TxEnv};
use r55::revm::database::InMemoryDB;
use r55::revm::primitives::{eip7825::TX_GAS_LIMIT_CAP, hardfork::SpecId};
use r55::revm::{DatabaseCommit, DatabaseRef, bytecode::Bytecode, state::AccountInfo};
use r55::{Config, Engine, testing::Chain};
use r55_debug::{Contract, Decoded, Outcome, Transaction};

use crate::gdb;
pub(crate) use arguments::Addresses;
use report::{Event, GasProfile, Report};
use steps::Step;
pub(crate) use steps::{Steps, wei};
pub(crate) use workshop::{Workshop, is_name};

/// What only the last step gets.
#[derive(Default)]
pub(crate) struct Extras {
    pub(crate) profile: Option<PathBuf>,
    pub(crate) gdb: Option<TcpListener>,
    pub(crate) debugged: Option<Arc<Contract>>,
}

pub(crate) struct Session {
    workshop: Workshop,
    /// The test chain, whose block and first balance this one has.
    model: Chain,
    state: InMemoryDB,
    config: Config,
    addresses: Addresses,
    traces: bool,
}

/// A step with its words resolved.
struct Message {
    to: TxKind,
    data: Vec<u8>,
    contract: Option<Arc<Contract>>,
    function: Option<Function>,
    call: Decoded,
}

impl Session {
    pub(crate) fn new(workshop: Workshop, engine: Engine, traces: bool) -> Self {
        let mut config = Config::default();
        config.engine = engine;
        Self {
            workshop,
            model: Chain::new(),
            state: InMemoryDB::default(),
            config,
            addresses: Addresses::new(Chain::SENDER),
            traces,
        }
    }

    pub(crate) fn run(&mut self, step: &Step, extras: Extras) -> anyhow::Result<Report> {
        let message = match step.contract() {
            Some(contract) => self.deployment(contract, &step.arguments)?,
            None => self.call(&step.subject, &step.arguments)?,
        };
        let transaction = self.transaction(step, &message);
        let (state, contracts) = (&self.state, &self.workshop.contracts);
        let ResultAndState {
            result,
            state: changes,
        } = match extras.gdb {
            Some(listener) => {
                let contract = extras.debugged.or(message.contract.clone());
                let contract =
                    contract.context("name the contract to debug with --gdb-contract")?;
                gdb::serve(&listener, &contract, contracts, &transaction, state)?
            }
            None => transaction.run(state)?,
        };

        let wants_trace = self.traces || !result.is_success();
        let trace = wants_trace.then(|| transaction.trace(state, contracts));
        let trace = trace.transpose()?.unwrap_or_default();
        let outcome = match &result {
            ExecutionResult::Success { .. } if step.is_deployment => Outcome::returned(None, &[]),
            ExecutionResult::Success { output, .. } => {
                Outcome::returned(message.function.as_ref(), output.data())
            }
            ExecutionResult::Revert { output, .. } => {
                contracts.reverted(message.contract.as_deref(), output.clone())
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
        let (profile, prints) = (profile.transpose()?, transaction.prints(state, contracts)?);

        self.state.commit(changes);
        let created = result.created_address();
        self.addresses.steps.push(created.or(outcome.address()));
        Ok(Report {
            step: self.addresses.steps.len(),
            contract: message.contract.map(|contract| contract.name.clone()),
            address: message.to.into_to().or(created),
            function: message.call,
            is_deployment: step.is_deployment,
            outcome,
            events: self.events(&result),
            gas_used: result.tx_gas_used(),
            prints,
            backtraces: trace.backtraces.clone(),
            trace: self.traces.then_some(trace),
            profile,
        })
    }

    fn deployment(&mut self, name: &str, words: &[String]) -> anyhow::Result<Message> {
        let contract = self.workshop.find(name)?;
        for part in &contract.parts {
            let code = Bytecode::new_legacy(part.code.clone());
            let account = self.account(part.address).with_nonce(1).with_code(code);
            self.state.insert_account_info(part.address, account);
        }
        let (call, arguments) = self.addresses.constructor(&contract, words)?;
        Ok(Message {
            to: TxKind::Create,
            data: [&contract.creation[..], &arguments].concat(),
            call,
            contract: Some(contract),
            function: None,
        })
    }

    fn call(&self, subject: &str, words: &[String]) -> anyhow::Result<Message> {
        let (target, subject) = match subject.strip_prefix('@') {
            Some(both) => both.split_once('.').context("write `@N.FUNCTION`")?,
            None => ("1", subject),
        };
        let to = self.addresses.get(target)?;
        let contract = self.contract_at(to);
        let (data, function, call) = if subject.starts_with("0x") {
            ensure!(words.is_empty(), "calldata in hex takes no arguments");
            let data = hex::decode(subject).context("the calldata is not hex")?;
            let call = Decoded::raw("calldata", &data);
            (data, None, call)
        } else {
            let function = arguments::function(contract.as_deref(), subject, words.len())?;
            let values = self
                .addresses
                .values(&function.name, &function.inputs, words)?;
            let data = function.abi_encode_input(&values)?;
            let call = Decoded::new(&function.name, &function.inputs, values);
            (data, Some(function), call)
        };
        let to = TxKind::Call(to);
        Ok(Message {
            to,
            data,
            contract,
            function,
            call,
        })
    }

    /// Each sender starts with the ether of the test chain's.
    fn transaction(&mut self, step: &Step, message: &Message) -> Transaction {
        let caller = step.from.unwrap_or(Chain::SENDER);
        let mut account = self.account(caller);
        if account.nonce == 0 {
            account.balance += self.model.balance(Chain::SENDER);
            self.state.insert_account_info(caller, account.clone());
        }
        Transaction {
            tx: TxEnv {
                caller,
                nonce: account.nonce,
                kind: message.to,
                data: message.data.clone().into(),
                value: step.value.unwrap_or_default(),
                gas_limit: step.gas_limit.unwrap_or(TX_GAS_LIMIT_CAP),
                ..TxEnv::default()
            },
            block: self.model.block().clone(),
            cfg: CfgEnv::new_with_spec(SpecId::OSAKA),
            config: self.config.clone(),
        }
    }

    fn events(&self, result: &ExecutionResult) -> Vec<Event> {
        let logs = result.logs().iter().filter(|_| result.is_success());
        let events = logs.map(|log| {
            let contract = self.contract_at(log.address);
            Event {
                address: log.address,
                event: self
                    .workshop
                    .contracts
                    .event(contract.as_deref(), &log.data),
                contract: contract.map(|contract| contract.name.clone()),
            }
        });
        events.collect()
    }

    fn account(&self, address: Address) -> AccountInfo {
        let Ok(account) = self.state.basic_ref(address);
        account.unwrap_or_default()
    }

    fn contract_at(&self, address: Address) -> Option<Arc<Contract>> {
        let Ok(code) = self.state.code_by_hash_ref(self.account(address).code_hash);
        let contracts = &self.workshop.contracts;
        contracts.deployed_as(code.original_byte_slice()).cloned()
    }
}
