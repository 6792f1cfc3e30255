//! Takes transactions.

use std::{sync::Arc, time::Duration};

use alloy_consensus::{TxEnvelope, TxType, transaction::SignerRecoverable};
use alloy_eips::Decodable2718;
use alloy_primitives::{B256, Bytes, Signature, U256};
use serde_json::{Value, json};
use tokio::{runtime::Handle, time::timeout};

use super::{
    Arguments, Methods,
    blocks::encode,
    objects,
    unsigned::{IfItFails, Unsigned},
};
use crate::{Mining, backend::Backend, block::SignedTransaction, limits, refusal::Refusal};

pub(super) fn register(methods: &mut Methods) {
    methods.add(&["eth_sendRawTransaction"], |node, arguments| {
        send_raw(node, &arguments)
    });
    methods.add(&["eth_sendRawTransactionSync"], |node, arguments| {
        let patience = arguments.optional_number(1)?.map(Duration::from_millis);
        receipt_when_mined(node, send_raw(node, &arguments)?, patience)
    });
    methods.add(&["eth_sendTransaction"], |node, arguments| {
        send(node, Unsigned::new(node, arguments.get(0)?)?)
    });
    methods.add(&["eth_sendTransactionSync"], |node, arguments| {
        let hash = send(node, Unsigned::new(node, arguments.get(0)?)?)?;
        receipt_when_mined(node, hash, None)
    });
    methods.add(&["eth_sendUnsignedTransaction"], |node, arguments| {
        send(node, Unsigned::from_anyone(node, arguments.get(0)?)?)
    });
    methods.add(&["eth_signTransaction"], |node, arguments| {
        let unsigned = Unsigned::new(node, arguments.get(0)?)?;
        Ok(encode(&unsigned.sign(&node.chain())?))
    });
    methods.add(&["eth_fillTransaction"], fill);
}

pub(super) fn decode(bytes: &Bytes) -> Result<SignedTransaction, Refusal> {
    if bytes.first() == Some(&TxType::Eip4844.into()) {
        return Err(Refusal::Blobs);
    }
    TxEnvelope::decode_2718_exact(bytes)
        .map_err(|error| Refusal::invalid(format!("failed to decode signed transaction: {error}")))?
        .try_into_recovered()
        .map_err(|_| Refusal::invalid("invalid transaction signature"))
}

fn send_raw(node: &Backend, arguments: &Arguments) -> Result<B256, Refusal> {
    let transaction = decode(&arguments.get(0)?)?;
    node.change(|chain| node.submit(chain, transaction))
}

fn send(node: &Backend, unsigned: Unsigned<'_>) -> Result<B256, Refusal> {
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
        node.submit(chain, signed)
    })
}

fn fill(node: &Backend, arguments: Arguments) -> Result<Value, Refusal> {
    let unsigned = Unsigned::from_anyone(node, arguments.get(0)?)?;
    let transaction = unsigned.complete(&node.chain(), IfItFails::Refuse)?;
    let filled =
        unsigned.with_signature(transaction, Signature::new(U256::ZERO, U256::ZERO, false));
    Ok(json!({"raw": encode(&filled), "tx": objects::unmined_transaction(&filled)}))
}

/// EIP-7966. With automatic mining, one that is not mined at once waits for another's nonce.
fn receipt_when_mined(
    node: &Backend,
    hash: B256,
    patience: Option<Duration>,
) -> Result<objects::Receipt, Refusal> {
    let mut head = node.watch();
    let wait = async {
        loop {
            let chain = head.borrow_and_update().clone();
            if let Some((block, index)) = chain.history.transaction(hash)? {
                return Ok(objects::receipt(&block, index));
            }
            if node.mining() == Mining::Automatic {
                return Err(Refusal::NotMinedYet(hash));
            }
            let place = node.receipt_waiters.try_acquire();
            let _place = place.map_err(|_| Refusal::NotMinedInTime(hash))?;
            head.changed().await.map_err(Refusal::internal)?;
        }
    };
    let patience = patience
        .filter(|it| !it.is_zero())
        .unwrap_or(limits::RECEIPT_WAIT);
    let waited = Handle::current().block_on(timeout(patience.min(limits::RECEIPT_WAIT), wait));
    waited.unwrap_or(Err(Refusal::NotMinedInTime(hash)))
}
