//! Waiting until none of the record's transactions is under way.

use std::thread;
use std::time::{Duration, Instant};

use alloy_primitives::Address;
use anyhow::{Context, bail, ensure};

use super::Deployer;
use super::record::{Fate, Status, Transaction};
use super::settling::{Place, Standing};
use crate::terminal;

const FIRST_PAUSE: Duration = Duration::from_millis(20);
const LONGEST_PAUSE: Duration = Duration::from_secs(1);
const BETWEEN_REMINDERS: Duration = Duration::from_secs(15);
/// How far one of a provider's nodes may be behind another.
const LAG: Duration = Duration::from_secs(3);

const RESUME: &str = "Run the same command again to go on; it will not pay twice";
const OUTBID: &str = ". A higher --max-fee or --priority-fee then replaces the transaction";

impl Deployer<'_> {
    /// Gives the nonce that the sender's next transaction must have, if the record binds it.
    pub(super) fn wait(&mut self, has_just_sent: bool) -> anyhow::Result<Option<u64>> {
        let start = Instant::now();
        let (mut pause, mut next_reminder) = (FIRST_PAUSE, Duration::from_secs(1));
        let mut last_seen = start;
        loop {
            let is_patient = last_seen.elapsed() < LAG;
            let mut advice = "";
            let obstacle = match self.record.settle(self.chain) {
                Ok(standings) => {
                    self.check_mined(&standings)?;
                    let awaited = standings.iter().filter(|(place, standing)| match standing {
                        Standing::Mined => false,
                        Standing::Waiting | Standing::Displaced => true,
                        Standing::Unheard => is_patient && has_just_sent,
                        Standing::Ahead => is_patient && has_just_sent && self.is_under_way(*place),
                        Standing::Passed => is_patient && self.is_ours(*place),
                    });
                    // The one to name is the one that the node has, and not a bid that it refused.
                    let awaited = awaited.max_by_key(|it| it.1 == Standing::Waiting);
                    let Some(&(place, standing)) = awaited else {
                        return self.conclude(&standings);
                    };
                    if matches!(standing, Standing::Waiting | Standing::Displaced) {
                        last_seen = Instant::now();
                    }
                    if standing == Standing::Waiting && self.is_under_way(place) {
                        advice = OUTBID;
                    }
                    obstacle(self.record.at(place).1, standing)
                }
                // The transaction goes on without us, so a node's bad moment is no reason to stop.
                Err(error) if !error.is::<std::io::Error>() => format!("{error:#}"),
                Err(error) => return Err(error),
            };
            let waited = start.elapsed();
            ensure!(
                waited < self.settings.wait,
                "after {} s, {obstacle}. {RESUME}{advice}",
                waited.as_secs()
            );
            if waited >= next_reminder {
                terminal::note(format_args!("Waiting: {obstacle}"));
                next_reminder = waited + BETWEEN_REMINDERS;
            }
            thread::sleep(pause);
            pause = LONGEST_PAUSE.min(2 * pause);
        }
    }

    pub(super) fn is_ours(&self, (deployment, _): Place) -> bool {
        self.record.deployments[deployment].is_of(self.plan)
    }

    /// Whether it is of the unfinished deployment that this run goes on with.
    pub(super) fn is_under_way(&self, place: Place) -> bool {
        self.is_ours(place) && self.record.deployments[place.0].status == Status::Pending
    }

    /// A transaction also fails if someone else has deployed the same through the factory.
    pub(super) fn check_mined(&self, standings: &[(Place, Standing)]) -> anyhow::Result<()> {
        for &(place, _) in standings.iter().filter(|(place, _)| self.is_ours(*place)) {
            let &Transaction {
                hash,
                status,
                creates,
                ..
            } = self.record.at(place).1;
            if status == Fate::Succeeded {
                self.await_code(creates);
            }
            ensure!(
                status != Fate::Failed || self.chain.has_code(creates)?,
                "transaction {hash} failed on chain. `r55 run --tx {hash}` with this --rpc-url shows why"
            );
        }
        Ok(())
    }

    /// A node that has a part's receipt and not yet its code would have us send the part again.
    fn await_code(&self, address: Address) {
        let start = Instant::now();
        while start.elapsed() < LAG && !self.chain.has_code(address).unwrap_or(false) {
            thread::sleep(LONGEST_PAUSE / 4);
        }
    }

    fn conclude(&mut self, standings: &[(Place, Standing)]) -> anyhow::Result<Option<u64>> {
        self.check_ahead(standings)?;
        let mut bound = None;
        for &(place, standing) in standings {
            let (sender, transaction) = self.record.at(place);
            match standing {
                Standing::Unheard if sender == self.plan.sender => bound = Some(transaction.nonce),
                Standing::Passed => self.write_off(place)?,
                _ => {}
            }
        }
        Ok(bound)
    }

    /// Drops a transaction whose nonce is used, unless the chain looks as if it had been mined.
    fn write_off(&mut self, place: Place) -> anyhow::Result<()> {
        let &Transaction {
            hash,
            nonce,
            creates,
            is_part,
            ..
        } = self.record.at(place).1;
        let code = self.chain.rpc.code(creates).context(RESUME)?;
        if !self.is_ours(place) && !code.is_empty() {
            return Ok(());
        }
        // What the factory has created is found by its address.
        let is_in_doubt = !is_part && self.plan.salt.is_none() && self.plan.matches(&code);
        if is_in_doubt && !self.settings.again {
            bail!(
                "the node has no receipt for {hash}, but its nonce {nonce} is used, and the code \
                 at {creates} is {}. Ask a node that keeps receipts, or deploy another with --again",
                self.plan.contract.name
            );
        }
        terminal::note(format_args!(
            "Dropped {hash}: another transaction has its nonce"
        ));
        self.record.drop_transaction(place)
    }
}

fn obstacle(Transaction { hash, nonce, .. }: &Transaction, standing: Standing) -> String {
    match standing {
        Standing::Displaced => {
            format!("another transaction of the sender, with nonce {nonce}, is not mined yet")
        }
        _ => format!("{hash} is not mined yet"),
    }
}
