//! Replacing an earlier run's transaction that waits with too low a fee.

use super::cost::Cost;
use super::sending::Offer;
use super::settling::{Place, Standing};
use super::{Deployer, Key};
use crate::terminal;

impl Deployer<'_> {
    /// Only one that the node knows: whatever else holds the nonce may be the user's own.
    pub(super) fn outbid(
        &mut self,
        key: &Key,
        standings: &[(Place, Standing)],
    ) -> anyhow::Result<()> {
        let waits = |it: &&(Place, Standing)| it.1 == Standing::Waiting && self.is_under_way(it.0);
        let Some(&(place, _)) = standings.iter().rfind(waits) else {
            return Ok(());
        };
        let old = self.record.at(place).1.clone();
        terminal::note(format_args!("Resuming: an earlier run sent {}", old.hash));
        let (max, priority) = (old.max_fee_per_gas, old.max_priority_fee_per_gas);
        let Some(fees) = self.settings.fees.outbid(self.chain, max, priority)? else {
            return Ok(());
        };
        let part = (self.plan.parts.iter()).find(|part| part.address == Some(old.creates));
        let step = part.cloned().unwrap_or_else(|| self.plan.last_step());
        let cost = Cost::of_replacement(self.chain, self.plan, &step, &old, fees)?;
        terminal::note(&cost);
        self.warn_of_factory();
        cost.check_funds()?;
        let offer = Offer {
            nonce: old.nonce,
            gas_limit: old.gas_limit,
            fees,
        };
        match self.send(key, &step, offer) {
            Err(error) if !error.is::<std::io::Error>() => {
                terminal::note(format_args!("warning: it keeps its fees: {error:#}"));
                Ok(())
            }
            other => other,
        }
    }
}
