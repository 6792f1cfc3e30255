//! Completes and signs a transaction that comes as a request.

use alloy_consensus::{SignableTransaction, TxType, TypedTransaction, transaction::Recovered};
use alloy_primitives::{Address, Signature, TxKind};
use alloy_rpc_types_eth::TransactionRequest;

use super::fees::{SUGGESTED_TIP, suggested_price};
use crate::{
    Account, Hardfork,
    backend::Backend,
    block::{SignedTransaction, impersonation},
    chain::Chain,
    refusal::Refusal,
    simulation::{Simulation, transaction_type},
};

pub(super) struct Unsigned<'a> {
    node: &'a Backend,
    request: TransactionRequest,
    pub(super) from: Address,
    /// `None` if the sender is impersonated.
    key: Option<&'a Account>,
}

/// What to do when a request names no gas, and reverts or halts with all of it.
#[derive(Clone, Copy)]
pub(super) enum IfItFails {
    /// So that it is mined all the same.
    GiveAllGas,
    /// Clients that have a transaction filled in take that for their estimate.
    Refuse,
}

impl<'a> Unsigned<'a> {
    /// A request from a sender that the node can act for.
    pub(super) fn new(node: &'a Backend, request: TransactionRequest) -> Result<Self, Refusal> {
        let unsigned = Self::from_anyone(node, request)?;
        let impersonated = node.impersonated();
        if unsigned.key.is_some()
            || impersonated.everyone
            || impersonated.addresses.contains(&unsigned.from)
        {
            return Ok(unsigned);
        }
        Err(Refusal::NoSigner(unsigned.from))
    }

    pub(super) fn from_anyone(
        node: &'a Backend,
        mut request: TransactionRequest,
    ) -> Result<Self, Refusal> {
        let first = node.accounts.first().map(|account| account.address);
        let from = request.from.or(first);
        let from = from.ok_or_else(|| Refusal::invalid("the transaction has no `from`"))?;
        request.from = Some(from);
        request.input.unique_input().map_err(Refusal::invalid)?;
        Ok(Self {
            node,
            request,
            from,
            key: node.key_of(from).ok(),
        })
    }

    pub(super) fn sign(&self, chain: &Chain) -> Result<SignedTransaction, Refusal> {
        let transaction = self.complete(chain, IfItFails::GiveAllGas)?;
        let signature = match self.key {
            Some(key) => key.sign(transaction.signature_hash()),
            None => impersonation(self.from),
        };
        Ok(self.with_signature(transaction, signature))
    }

    pub(super) fn with_signature(
        &self,
        transaction: TypedTransaction,
        signature: Signature,
    ) -> SignedTransaction {
        Recovered::new_unchecked(transaction.into_signed(signature).into(), self.from)
    }

    /// Fills in what the request leaves out.
    pub(super) fn complete(
        &self,
        chain: &Chain,
        if_it_fails: IfItFails,
    ) -> Result<TypedTransaction, Refusal> {
        let mut request = self.request.clone();
        request.to.get_or_insert(TxKind::Create);
        request.chain_id.get_or_insert(chain.id());
        let next_nonce = chain.pool.next_nonce(&chain.state, self.from)?;
        let must_wait = *request.nonce.get_or_insert(next_nonce) > next_nonce;
        fill_fees(&mut request, chain, must_wait)?;
        if request.gas.is_none() {
            request.gas = Some(self.gas_for(&request, chain, if_it_fails)?);
        }
        let transaction = request.build_consensus_tx();
        transaction.map_err(|failure| Refusal::invalid(failure.error))
    }

    fn gas_for(
        &self,
        request: &TransactionRequest,
        chain: &Chain,
        if_it_fails: IfItFails,
    ) -> Result<u64, Refusal> {
        let block = chain.pending()?;
        let mut simulation = Simulation::new(&block, request.clone())?;
        let estimate = simulation.estimate_gas(self.node.mining_delay(chain));
        match if_it_fails {
            IfItFails::GiveAllGas if estimate.as_ref().is_err_and(Refusal::is_of_the_contract) => {
                Ok(simulation.all_gas())
            }
            IfItFails::GiveAllGas => estimate,
            IfItFails::Refuse => {
                self.node.report(simulation.failure());
                estimate
            }
        }
    }
}

fn fill_fees(
    request: &mut TransactionRequest,
    chain: &Chain,
    must_wait: bool,
) -> Result<(), Refusal> {
    let has_one_price =
        matches!(request.transaction_type, Some(0 | 1)) || chain.hardfork < Hardfork::London;
    if has_one_price && !request.has_eip1559_fields() {
        request.gas_price.get_or_insert(suggested_price(chain));
    }
    if request.transaction_type == Some(1) {
        request.access_list.get_or_insert_default();
    }
    let implied = transaction_type(request, chain.hardfork)?;
    match request.transaction_type {
        Some(stated) if stated == u8::from(TxType::Eip4844) => return Err(Refusal::Blobs),
        Some(stated) if stated != u8::from(implied) => {
            return Err(Refusal::invalid(format!(
                "type is {stated}, but the fee fields and lists are those of type {}",
                u8::from(implied)
            )));
        }
        _ => {}
    }
    if implied.is_dynamic_fee() {
        let cap = request.max_fee_per_gas.or(request.gas_price.take());
        let usual_tip = SUGGESTED_TIP.min(cap.unwrap_or(u128::MAX));
        let tip = *request.max_priority_fee_per_gas.get_or_insert(usual_tip);
        // The base fee may rise while the nonces before this one are mined.
        let headroom = if must_wait { 2 } else { 1 };
        let base_fee = headroom * u128::from(chain.next_base_fee());
        request.max_fee_per_gas = cap.or(Some(base_fee.saturating_add(tip.max(SUGGESTED_TIP))));
    }
    Ok(())
}
