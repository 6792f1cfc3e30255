//! Deploying to a chain, so that an interruption at any moment costs nothing.
//!
//! Each transaction is in the record before it is sent. A run first learns what became of those,
//! and sends a step again only with the same nonce, or once that nonce has gone to another
//! transaction. So no step is mined twice.

mod chain;
mod cost;
mod estimate;
mod fees;
mod finishing;
mod gas_limit;
mod key;
mod keystore;
mod lagging;
mod outbidding;
mod plan;
mod probe;
mod record;
mod record_file;
mod sending;
mod settling;
mod unquoted;
mod waiting;

use std::path::Path;
use std::time::Duration;

use anyhow::ensure;

use crate::terminal;
pub(crate) use chain::Chain;
use cost::Cost;
pub(crate) use fees::FeeArguments;
pub(crate) use key::{Key, KeyArguments};
use plan::FACTORY;
pub(crate) use plan::{Order, Plan};
use record::Status;
use record_file::RecordFile;
use sending::Offer;
use settling::Standing;
pub(crate) use unquoted::Unquoted;

/// How often a run sends a transaction that the node takes and then forgets.
const MOST_TRIES: usize = 3;

pub(crate) struct Settings {
    pub(crate) fees: FeeArguments,
    pub(crate) gas_limit: Option<u64>,
    pub(crate) wait: Duration,
    pub(crate) again: bool,
    pub(crate) json: bool,
}

pub(crate) struct Deployer<'a> {
    chain: &'a Chain,
    plan: &'a Plan,
    settings: Settings,
    record: RecordFile,
    /// The deployments that were finished before this run, by their places in the record.
    earlier: Vec<usize>,
}

impl<'a> Deployer<'a> {
    /// Without a key, it shows the cost, and neither sends nor writes.
    pub(crate) fn run(
        chain: &'a Chain,
        plan: &'a Plan,
        settings: Settings,
        record: &Path,
        key: Option<&Key>,
    ) -> anyhow::Result<()> {
        probe::check_r55(chain, plan)?;
        let record = match key {
            Some(_) => RecordFile::open(record, chain.id)?,
            None => RecordFile::read(record, chain.id)?,
        };
        let is_finished = |index: &usize| record.deployments[*index].status == Status::Deployed;
        let earlier = (0..record.deployments.len()).filter(is_finished).collect();
        let mut deployer = Self {
            chain,
            plan,
            settings,
            record,
            earlier,
        };
        let (name, id, sender) = (&plan.contract.name, chain.id, plan.sender);
        terminal::note(format_args!(
            "{name}.{} on chain {id}, from {sender}",
            plan.call
        ));
        deployer.record.revive(chain)?;
        match key {
            Some(key) => deployer.deploy(key),
            None => deployer.dry_run(),
        }
    }

    fn deploy(&mut self, key: &Key) -> anyhow::Result<()> {
        let standings = self.record.settle(self.chain)?;
        self.check_mined(&standings)?;
        self.outbid(key, &standings)?;
        let mut sent: Vec<String> = Vec::new();
        loop {
            let bound_nonce = self.wait(!sent.is_empty())?;
            if let Some(index) = self.finished()? {
                return self.verify(index);
            }
            // The node that had no receipt may have caught up since.
            if self.record.revive(self.chain)? {
                continue;
            }
            let steps = self.plan.steps_left(self.chain)?;
            let (step, name) = (&steps[0], &steps[0].name);
            ensure!(
                sent.iter().filter(|it| *it == name).count() < MOST_TRIES,
                "{name} was sent {MOST_TRIES} times, and is not on the chain"
            );
            // First for all steps, so that no part is paid for in vain.
            let priced = if sent.is_empty() {
                &steps[..]
            } else {
                &steps[..1]
            };
            let cost = Cost::of(self.chain, self.plan, &self.settings, priced, &[])?;
            if sent.is_empty() {
                terminal::note(&cost);
                self.warn_of_factory();
            }
            cost.check_funds()?;
            let (gas_limit, fees) = cost.first_offer();
            let nonce = bound_nonce.map_or_else(|| self.chain.free_nonce(key.address), Ok)?;
            if sent.is_empty() {
                self.check_gone(nonce)?;
            }
            self.send(
                key,
                step,
                Offer {
                    nonce,
                    gas_limit,
                    fees,
                },
            )?;
            sent.push(name.clone());
        }
    }

    fn dry_run(&mut self) -> anyhow::Result<()> {
        let standings = self.record.settle(self.chain)?;
        self.check_ahead(&standings)?;
        if let Some(index) = self.finished()? {
            return self.verify(index);
        }
        let mut waiting = Vec::new();
        for &(place, _) in standings.iter().filter(|it| it.1 == Standing::Waiting) {
            let transaction = self.record.at(place).1;
            terminal::note(format_args!(
                "An earlier run sent {}, which is not mined yet. It will not be paid for twice",
                transaction.hash
            ));
            if transaction.is_part || self.is_under_way(place) {
                waiting.push(transaction);
            }
        }
        let steps = self.plan.steps_left(self.chain)?;
        let cost = Cost::of(self.chain, self.plan, &self.settings, &steps, &waiting)?;
        self.print(
            format!("{cost}\nThis is a dry run: nothing was sent"),
            cost.to_json(),
        )?;
        self.warn_of_factory();
        cost.check_funds()
    }

    fn warn_of_factory(&self) {
        if self.plan.salt.is_some() {
            terminal::note(format_args!(
                "warning: with --salt, the constructor's sender is the factory {FACTORY}, not you. \
                 Tokens or rights that it gives its sender are lost for good"
            ));
        }
    }
}
