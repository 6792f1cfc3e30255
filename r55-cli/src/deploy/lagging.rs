//! A node that is behind the record. One that lags looks like a chain that started afresh, and only
//! the user can tell which it is.

use anyhow::ensure;

use super::Deployer;
use super::record::{Status, Transaction};
use super::settling::{Place, Standing};

const ADVICE: &str = "If the node lags, try later or ask another. If this is a development chain \
                      that was restarted, give --again";

impl Deployer<'_> {
    /// Stops at a transaction whose nonce the node has not reached. `--again` gives it up.
    pub(super) fn check_ahead(&mut self, standings: &[(Place, Standing)]) -> anyhow::Result<()> {
        for &(place, standing) in standings {
            if standing == Standing::Ahead && self.is_under_way(place) {
                let Transaction { hash, nonce, .. } = self.record.at(place).1;
                ensure!(
                    self.settings.again,
                    "{hash} may have been mined, but the node has not reached its nonce {nonce}. \
                     {ADVICE}"
                );
                self.record.drop_transaction(place)?;
            }
        }
        Ok(())
    }

    /// A finished deployment that was not found is gone only if another block has its block's place,
    /// or if its nonce is unused. `nonce` is the one that a new deployment would take.
    pub(super) fn check_gone(&self, nonce: u64) -> anyhow::Result<()> {
        let mut all = self.record.deployments.iter();
        let finished = all.rfind(|it| it.status == Status::Deployed && it.is_of(self.plan));
        if let Some(creation) = finished.and_then(|it| it.creation())
            && let Some(mined) = &creation.receipt
            && nonce > creation.nonce
            && !self.settings.again
        {
            let found = self.chain.block_hash(mined.block_number)?;
            ensure!(
                found.is_some_and(|hash| hash != mined.block_hash),
                "{} was mined in block {}, which the node has not reached. {ADVICE}",
                creation.hash,
                mined.block_number
            );
        }
        Ok(())
    }
}
