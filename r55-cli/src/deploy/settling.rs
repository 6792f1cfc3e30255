//! Learning what became of the transactions that the record has as signed.

use std::cmp::Ordering;

use alloy_primitives::Address;

use super::chain::{Chain, Receipt};
use super::record::{Fate, Transaction};
use super::record_file::RecordFile;
use crate::terminal;

/// A transaction by its deployment and its place in that.
pub(super) type Place = (usize, usize);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Standing {
    /// It has just been found in a block, and the record says so.
    Mined,
    /// It waits in the pool, or another with its nonce does.
    Waiting,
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
        for place in self.signed() {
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
            match standing {
                Some(Standing::Mined) => left.push((place, Standing::Mined)),
                Some(standing) if !used.contains(&(sender, transaction.nonce)) => {
                    left.push((place, standing));
                }
                _ => self.drop_transaction(place)?,
            }
        }
        if !used.is_empty() {
            self.save()?;
        }
        Ok(left)
    }

    fn signed(&self) -> Vec<Place> {
        let places = self
            .deployments
            .iter()
            .enumerate()
            .flat_map(|(deployment, it)| {
                (0..it.transactions.len()).map(move |index| (deployment, index))
            });
        places
            .filter(|place| self.at(*place).1.status == Fate::Signed)
            .collect()
    }

    /// It has none if earlier nonces are unused, as after a development chain's restart.
    fn standing(
        &self,
        chain: &Chain,
        place: Place,
    ) -> anyhow::Result<(Option<Standing>, Option<Receipt>)> {
        let (sender, &Transaction { hash, nonce, .. }) = self.at(place);
        // Before the receipt, or a block in between would look like another transaction's.
        let is_used = chain.mined_nonce(sender)? > nonce;
        if let Some(receipt) = chain.receipt(hash)? {
            return Ok((Some(Standing::Mined), Some(receipt)));
        }
        let standing = if is_used {
            Some(Standing::Passed)
        } else if chain.knows(hash)? {
            Some(Standing::Waiting)
        } else {
            match chain.free_nonce(sender)?.cmp(&nonce) {
                Ordering::Greater => Some(Standing::Waiting),
                Ordering::Equal => Some(Standing::Unheard),
                Ordering::Less => None,
            }
        };
        Ok((standing, None))
    }
}
