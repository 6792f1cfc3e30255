//! The chain of `r55 run`, on which it sends each step.

mod arguments;
mod examination;
mod flame_graph;
mod replay;
pub(crate) mod report;
mod steps;
mod workshop;

use alloy_dyn_abi::JsonAbiExt;
use alloy_primitives::{Address, TxKind, hex};
use anyhow::{Context, ensure};
use r55::revm::context::{CfgEnv, TxEnv};
use r55::revm::database::InMemoryDB;
use r55::revm::primitives::{eip7825::TX_GAS_LIMIT_CAP, hardfork::SpecId};
use r55::revm::{DatabaseCommit, DatabaseRef, bytecode::Bytecode, state::AccountInfo};
use r55::{Config, Engine, testing::Chain};
use r55_debug::{Decoded, Transaction};

pub(crate) use arguments::Addresses;
pub(crate) use examination::Extras;
use examination::{Examination, Subject, contract_at};
pub(crate) use replay::Replayed;
use report::Report;
use steps::Step;
pub(crate) use steps::{Steps, wei};
pub(crate) use workshop::{Workshop, is_name};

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
    subject: Subject,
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
        let examination = Examination {
            step: self.addresses.steps.len() + 1,
            transaction: &transaction,
            state: &self.state,
            contracts: &self.workshop.contracts,
            traces: self.traces,
        };
        let (report, ran) = examination.run(message.subject, extras)?;
        self.state.commit(ran.state);
        let address = ran.result.created_address().or(report.outcome.address());
        self.addresses.steps.push(address);
        Ok(report)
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
            subject: Subject {
                contract: Some(contract),
                function: None,
                call,
            },
        })
    }

    fn call(&self, subject: &str, words: &[String]) -> anyhow::Result<Message> {
        let (target, subject) = match subject.strip_prefix('@') {
            Some(both) => both.split_once('.').context("write `@N.FUNCTION`")?,
            None => ("1", subject),
        };
        let to = self.addresses.get(target)?;
        let contract = contract_at(&self.workshop.contracts, &self.state, to).cloned();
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
            subject: Subject {
                contract,
                function,
                call,
            },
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

    fn account(&self, address: Address) -> AccountInfo {
        let Ok(account) = self.state.basic_ref(address);
        account.unwrap_or_default()
    }
}
