//! Takes transactions, and completes and signs those that come unsigned.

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
    limits,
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
    // Signed in its turn, so that each of a burst gets its own nonce.
    node.change(|chain| submit(chain, unsigned.sign(chain)?))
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
        if request.gas.is_none() {
            let chain = node.chain();
            let header = chain.next_header();
            let simulation = Simulation::new(&chain, &header, chain.height(), request.clone())?;
            request.gas = Some(match simulation.estimate_gas() {
                // One that fails is still mined.
                Err(Refusal::Reverted(_) | Refusal::Halted(..) | Refusal::OutOfGas(_)) => {
                    limits::BLOCK_GAS
                }
                estimate => estimate?,
            });
        }
        Ok(Self { request, from, key })
    }

    fn sign(self, chain: &Chain) -> Result<SignedTransaction, Refusal> {
        let mut request = self.request;
        request.to.get_or_insert(TxKind::Create);
        request.chain_id.get_or_insert(chain.id);
        request.nonce.get_or_insert(chain.account(self.from).nonce);
        fill_fees(&mut request, chain.next_base_fee())?;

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

fn fill_fees(request: &mut TransactionRequest, base_fee: u128) -> Result<(), Refusal> {
    if matches!(request.transaction_type, Some(0 | 1)) && !request.has_eip1559_fields() {
        request.gas_price.get_or_insert(base_fee + SUGGESTED_TIP);
    }
    if request.transaction_type == Some(1) {
        request.access_list.get_or_insert_default();
    }
    if matches!(
        transaction_type(request)?,
        TxType::Eip1559 | TxType::Eip7702
    ) {
        let cap = request.max_fee_per_gas.or(request.gas_price);
        let usual_tip = SUGGESTED_TIP.min(cap.unwrap_or(u128::MAX));
        let tip = *request.max_priority_fee_per_gas.get_or_insert(usual_tip);
        request.max_fee_per_gas = cap.or(Some(tip.saturating_add(2 * base_fee)));
    }
    Ok(())
}
