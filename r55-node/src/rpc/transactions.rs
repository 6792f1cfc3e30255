//! Takes transactions, and completes and signs those that come unsigned.

use std::sync::Arc;

use alloy_consensus::{
    SignableTransaction, TxEnvelope, TxType,
    transaction::{Recovered, SignerRecoverable},
};
use alloy_eips::{Decodable2718, Encodable2718};
use alloy_primitives::{Address, B256, Bytes, Signature, TxKind, U256};
use alloy_rpc_types_eth::TransactionRequest;

use super::{Arguments, Methods, fees::SUGGESTED_TIP, objects};
use crate::{
    Account,
    accounts::ACCOUNTS,
    backend::Backend,
    chain::{Chain, SignedTransaction},
    refusal::Refusal,
    simulation::{Simulation, transaction_type},
};

pub(super) fn register(methods: &mut Methods) {
    methods.add(&["eth_sendRawTransaction"], send_raw);
    methods.add(&["eth_sendTransaction"], send);
    methods.add(&["eth_sendRawTransactionSync"], |node, arguments| {
        let hash = send_raw(node, arguments)?;
        let receipt = node
            .chain()
            .block_of_transaction(hash)
            .and_then(objects::receipt);
        receipt.ok_or(Refusal::NotMinedYet(hash))
    });
    methods.add(&["eth_signTransaction"], |node, arguments| {
        let unsigned = Unsigned::new(node, arguments.get(0)?)?;
        Ok(encode(&unsigned.sign(&node.chain())?))
    });
}

pub(super) fn encode(transaction: &SignedTransaction) -> Bytes {
    transaction.inner().encoded_2718().into()
}

fn send_raw(node: &Backend, arguments: Arguments) -> Result<B256, Refusal> {
    let bytes: Bytes = arguments.get(0)?;
    if bytes.first() == Some(&TxType::Eip4844.into()) {
        return Err(Refusal::Blobs);
    }
    let transaction = TxEnvelope::decode_2718_exact(&bytes)
        .map_err(|error| Refusal::invalid(format!("failed to decode signed transaction: {error}")))?
        .try_into_recovered()
        .map_err(|_| Refusal::invalid("invalid transaction signature"))?;
    node.change(|chain| submit(chain, transaction))
}

fn send(node: &Backend, arguments: Arguments) -> Result<B256, Refusal> {
    let unsigned = Unsigned::new(node, arguments.get(0)?)?;
    // Estimated before its turn, so as to hold up no other writer unless one gets in first.
    let seen = node.chain();
    let signed = unsigned.sign(&seen)?;
    node.change(|chain| {
        let is_current = Arc::ptr_eq(&seen, &node.chain());
        let signed = if is_current {
            signed
        } else {
            unsigned.sign(chain)?
        };
        submit(chain, signed)
    })
}

fn submit(chain: &mut Chain, transaction: SignedTransaction) -> Result<B256, Refusal> {
    let hash = *transaction.tx_hash();
    chain.submit(transaction)?;
    Ok(hash)
}

/// A request from a sender that the node can act for.
struct Unsigned {
    request: TransactionRequest,
    from: Address,
    /// `None` if the sender is impersonated.
    key: Option<&'static Account>,
}

impl Unsigned {
    fn new(node: &Backend, mut request: TransactionRequest) -> Result<Self, Refusal> {
        let from = *request.from.get_or_insert(ACCOUNTS[0].address);
        let key = match Account::find(from) {
            Err(_) if node.impersonated().contains(&from) => None,
            found => Some(found?),
        };
        request.input.unique_input().map_err(Refusal::invalid)?;
        Ok(Self { request, from, key })
    }

    fn sign(&self, chain: &Chain) -> Result<SignedTransaction, Refusal> {
        let mut request = self.request.clone();
        request.to.get_or_insert(TxKind::Create);
        request.chain_id.get_or_insert(chain.id);
        request.nonce.get_or_insert(chain.account(self.from).nonce);
        fill_fees(&mut request, chain.next_base_fee())?;
        if request.gas.is_none() {
            request.gas = Some(gas_for(&request, chain)?);
        }

        let transaction = request.build_consensus_tx();
        let transaction = transaction.map_err(|failure| Refusal::invalid(failure.error))?;
        let signature = match self.key {
            Some(key) => key.sign(transaction.signature_hash()),
            // It holds the address, so that like transactions of two senders differ in their hash.
            None => Signature::new(self.from.into_word().into(), U256::ONE, false),
        };
        let signed = transaction.into_signed(signature).into();
        Ok(Recovered::new_unchecked(signed, self.from))
    }
}

fn gas_for(request: &TransactionRequest, chain: &Chain) -> Result<u64, Refusal> {
    let simulation = Simulation::new(chain, &chain.next_header(), chain.height(), request.clone())?;
    let all_gas = simulation.all_gas();
    match simulation.estimate_gas() {
        // One that fails is still mined.
        Err(Refusal::Reverted(_) | Refusal::Halted(..) | Refusal::OutOfGas(_)) => Ok(all_gas),
        estimate => estimate,
    }
}

fn fill_fees(request: &mut TransactionRequest, base_fee: u128) -> Result<(), Refusal> {
    if matches!(request.transaction_type, Some(0 | 1)) && !request.has_eip1559_fields() {
        request.gas_price.get_or_insert(base_fee + SUGGESTED_TIP);
    }
    if request.transaction_type == Some(1) {
        request.access_list.get_or_insert_default();
    }
    let implied = transaction_type(request)?;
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
    if matches!(implied, TxType::Eip1559 | TxType::Eip7702) {
        let cap = request.max_fee_per_gas.or(request.gas_price.take());
        let usual_tip = SUGGESTED_TIP.min(cap.unwrap_or(u128::MAX));
        let tip = *request.max_priority_fee_per_gas.get_or_insert(usual_tip);
        request.max_fee_per_gas = cap.or(Some(tip.saturating_add(2 * base_fee)));
    }
    Ok(())
}
