//! Signing a step, recording it, and only then sending it.

use alloy_consensus::{SignableTransaction, TxEip1559, TxEnvelope, TxLegacy};
use alloy_eips::Encodable2718;
use alloy_primitives::{B256, Bytes};
use serde_json::json;

use super::fees::Fees;
use super::plan::Step;
use super::record::{Deployment, Fate, Status, Transaction};
use super::{Deployer, Key};
use crate::{rpc, terminal};

/// The rest of a step's transaction.
pub(super) struct Offer {
    pub(super) nonce: u64,
    pub(super) gas_limit: u64,
    pub(super) fees: Fees,
}

impl Deployer<'_> {
    pub(super) fn send(&mut self, key: &Key, step: &Step, offer: Offer) -> anyhow::Result<()> {
        let signed = sign(key, self.chain.id, step, &offer);
        let (hash, name) = (*signed.tx_hash(), &step.name);
        let transaction = Transaction {
            hash,
            status: Fate::Signed,
            creates: step.address.unwrap_or(key.address.create(offer.nonce)),
            is_part: step.is_part,
            nonce: offer.nonce,
            gas_limit: offer.gas_limit,
            max_fee_per_gas: offer.fees.max,
            max_priority_fee_per_gas: offer.fees.priority,
            receipt: None,
        };
        let index = self.unfinished();
        let transactions = &mut self.record.deployments[index].transactions;
        transactions.retain(|it| (it.hash, it.status) != (hash, Fate::Signed));
        transactions.push(transaction);
        self.record.save()?;

        let raw = json!([Bytes::from(signed.encoded_2718())]);
        let answer = (self.chain.rpc.client).call::<B256>("eth_sendRawTransaction", raw);
        // The answer may be lost, or the node may have had the transaction from an earlier run.
        if let Err(error) = answer
            && !self.chain.knows(hash).unwrap_or(false)
        {
            let host = self.chain.rpc.client.host();
            return Err(rpc::advised(error).context(format!(
                "cannot send {name} to the node at {host} (the same command goes on from here)"
            )));
        }
        terminal::note(format_args!("Sent {name}: {hash}"));
        Ok(())
    }

    /// The place in the record of the deployment under way, which is added if there is none.
    pub(super) fn unfinished(&mut self) -> usize {
        let all = &mut self.record.deployments;
        let is_it = |it: &Deployment| it.status == Status::Pending && it.is_of(self.plan);
        all.iter().rposition(is_it).unwrap_or_else(|| {
            all.push(Deployment::new(self.plan));
            all.len() - 1
        })
    }
}

fn sign(key: &Key, chain_id: u64, step: &Step, offer: &Offer) -> TxEnvelope {
    let &Offer {
        nonce,
        gas_limit,
        fees,
    } = offer;
    let (to, value, input) = (step.to().into(), step.value, step.data.clone());
    if fees.base.is_some() {
        let transaction = TxEip1559 {
            chain_id,
            nonce,
            gas_limit,
            max_fee_per_gas: fees.max,
            max_priority_fee_per_gas: fees.priority,
            to,
            value,
            input,
            access_list: Default::default(),
        };
        let signature = key.sign(transaction.signature_hash());
        transaction.into_signed(signature).into()
    } else {
        let transaction = TxLegacy {
            chain_id: Some(chain_id),
            nonce,
            gas_price: fees.price(),
            gas_limit,
            to,
            value,
            input,
        };
        let signature = key.sign(transaction.signature_hash());
        transaction.into_signed(signature).into()
    }
}
