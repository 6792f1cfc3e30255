//! Learning what became of the transactions that the record has as signed.

use std::cmp::Ordering;

use alloy_primitives::Address;

use super::chain::{Chain, Receipt};
use super::record::{Fate, Status, Transaction};
use super::record_file::RecordFile;
use crate::terminal;

/// A transaction by its deployment and its place in that.
pub(super) type Place = (usize, usize);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Standing {
    /// It has just been found in a block, and the record says so.
    Mined,
    /// It waits in the pool.
    Waiting,
    /// The node has not heard of it, and another with its nonce waits in the pool.
    Displaced,
    /// The node has not heard of it, nor of earlier nonces: it lags, or its chain started afresh.
    Ahead,
    /// The node has not heard of it, and its nonce is the next. It may still be on its way, so the
    /// sender's next transaction must take that nonce.
    Unheard,
    /// Its nonce is used, and the node has no receipt for it, at least not yet.
    Passed,
}

impl RecordFile {
    pub(super) fn at(&self, (deployment, index): Place) -> (Address, &Transaction) {
        let deployment = &self.deployments[deployment];
        (deployment.sender, &deployment.transactions[index])
    }

    pub(super) fn drop_transaction(&mut self, (deployment, index): Place) -> anyhow::Result<()> {
        self.deployments[deployment].transactions[index].status = Fate::Dropped;
        self.save()
    }

    /// Asks once about each signed transaction, and records those that are settled.
    pub(super) fn settle(&mut self, chain: &Chain) -> anyhow::Result<Vec<(Place, Standing)>> {
        let mut standings = Vec::new();
        for place in self.places(Fate::Signed) {
            standings.push((place, self.standing(chain, place)?));
        }
        // Nothing is recorded until the node has answered in full, so a failed round can be repeated.
        let mut used = Vec::new();
        for (place, (_, receipt)) in &standings {
            if let Some(receipt) = receipt {
                let (sender, Transaction { hash, nonce, .. }) = self.at(*place);
                let (block, gas) = (receipt.block_number, receipt.gas_used);
                terminal::note(format_args!(
                    "Mined {hash} in block {block}, using {gas} gas"
                ));
                used.push((sender, *nonce));
                self.deployments[place.0].note_receipt(place.1, receipt);
            }
        }
        let mut left = Vec::new();
        for (place, (standing, _)) in standings {
            let (sender, transaction) = self.at(place);
            if standing != Standing::Mined && used.contains(&(sender, transaction.nonce)) {
                self.drop_transaction(place)?;
            } else {
                left.push((place, standing));
            }
        }
        if !used.is_empty() {
            self.save()?;
        }
        Ok(left)
    }

    /// Takes a dropped transaction for signed again if the node has it after all. True if it has any.
    pub(super) fn revive(&mut self, chain: &Chain) -> anyhow::Result<bool> {
        let mut has_revived = false;
        for place in self.places(Fate::Dropped) {
            let (sender, &Transaction { hash, nonce, .. }) = self.at(place);
            if self.deployments[place.0].status != Status::Deployed
                && (chain.knows(hash)? && chain.mined_nonce(sender)? <= nonce
                    || chain.receipt(hash)?.is_some())
            {
                self.deployments[place.0].transactions[place.1].status = Fate::Signed;
                has_revived = true;
            }
        }
        Ok(has_revived)
    }

    fn places(&self, fate: Fate) -> Vec<Place> {
        let places = self
            .deployments
            .iter()
            .enumerate()
            .flat_map(|(deployment, it)| {
                (0..it.transactions.len()).map(move |index| (deployment, index))
            });
        places
            .filter(|place| self.at(*place).1.status == fate)
            .collect()
    }

    fn standing(&self, chain: &Chain, place: Place) -> anyhow::Result<(Standing, Option<Receipt>)> {
        let (sender, &Transaction { hash, nonce, .. }) = self.at(place);
        // Before the receipt, or a block in between would look like another transaction's.
        let is_used = chain.mined_nonce(sender)? > nonce;
        if let Some(receipt) = chain.receipt(hash)? {
            return Ok((Standing::Mined, Some(receipt)));
        }
        let standing = if is_used {
            Standing::Passed
        } else if chain.knows(hash)? {
            Standing::Waiting
        } else {
            match chain.free_nonce(sender)?.cmp(&nonce) {
                Ordering::Greater => Standing::Displaced,
                Ordering::Equal => Standing::Unheard,
                Ordering::Less => Standing::Ahead,
            }
        };
        Ok((standing, None))
    }
}
