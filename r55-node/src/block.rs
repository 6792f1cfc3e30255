//! A mined block, and its record in the store.

use alloy_consensus::{
    BlockBody, Header, Receipt, ReceiptEnvelope, TxEnvelope, transaction::Recovered,
};
use alloy_eips::Encodable2718;
use alloy_primitives::{Address, B256, Log, Sealed, Signature, U256, keccak256};
use alloy_rlp::{Decodable, Encodable};

use crate::{state::Accounts, store::Store};

pub(crate) type SignedTransaction = Recovered<TxEnvelope>;

pub(crate) struct Block {
    pub(crate) header: Sealed<Header>,
    /// The chain's id when it was mined, since a client may change that.
    pub(crate) chain_id: u64,
    /// The state that it was mined on: its parent's, with the edits that clients made to that.
    /// The first block has none, nor has a block from a dump.
    pub(crate) parent_state: Option<Accounts>,
    pub(crate) transactions: Vec<Mined>,
}

#[derive(Clone)]
pub(crate) struct Mined {
    pub(crate) transaction: SignedTransaction,
    pub(crate) receipt: Receipt,
}

impl Mined {
    pub(crate) fn hash(&self) -> B256 {
        *self.transaction.tx_hash()
    }

    pub(crate) fn is_impersonated(&self) -> bool {
        let sent = self.transaction.inner();
        sent.signature() == &impersonation(self.transaction.signer())
            || keccak256(sent.encoded_2718()) != self.hash()
    }

    pub(crate) fn typed_receipt(&self) -> ReceiptEnvelope {
        let receipt = self.receipt.clone().with_bloom();
        ReceiptEnvelope::from_typed(self.transaction.tx_type(), receipt)
    }
}

impl Block {
    pub(crate) fn transaction_hashes(&self) -> impl Iterator<Item = B256> {
        self.transactions.iter().map(Mined::hash)
    }

    pub(crate) fn gas_used_by(&self, index: usize) -> u64 {
        let until = |index: usize| self.transactions[index].receipt.cumulative_gas_used;
        until(index).saturating_sub(index.checked_sub(1).map_or(0, until))
    }

    /// The block as Ethereum encodes it.
    pub(crate) fn consensus(&self) -> alloy_consensus::Block<&TxEnvelope> {
        let transactions = self.transactions.iter();
        let body = BlockBody {
            transactions: transactions.map(|it| it.transaction.inner()).collect(),
            ommers: Vec::new(),
            withdrawals: self.header.withdrawals_root.map(|_| Default::default()),
        };
        body.into_block(self.header.inner().clone())
    }

    /// A run of RLP items. Senders and hashes are kept, since an impersonated sender has signed
    /// nothing, and anvil gives such a transaction a hash of its own making.
    pub(crate) fn record(&self, store: &Store) -> Vec<u8> {
        let mut record = Vec::new();
        self.header.hash().encode(&mut record);
        self.header.inner().encode(&mut record);
        self.chain_id.encode(&mut record);
        self.parent_state.is_some().encode(&mut record);
        if let Some(state) = &self.parent_state {
            state.save(store, &mut record);
        }
        for mined in &self.transactions {
            mined.hash().encode(&mut record);
            mined.transaction.inner().encode(&mut record);
            mined.transaction.signer().encode(&mut record);
            mined.receipt.status.coerce_status().encode(&mut record);
            mined.receipt.cumulative_gas_used.encode(&mut record);
            mined.receipt.logs.encode(&mut record);
        }
        record
    }

    pub(crate) fn from_record(record: &mut &[u8]) -> alloy_rlp::Result<Self> {
        let hash = B256::decode(record)?;
        let header = Sealed::new_unchecked(Header::decode(record)?, hash);
        let chain_id = u64::decode(record)?;
        let parent_state = bool::decode(record)?.then(|| Accounts::load(record));
        let parent_state = parent_state.transpose()?;
        let mut transactions = Vec::new();
        while !record.is_empty() {
            let hash = B256::decode(record)?;
            let transaction = with_hash(TxEnvelope::decode(record)?, hash);
            transactions.push(Mined {
                transaction: Recovered::new_unchecked(transaction, Address::decode(record)?),
                receipt: Receipt {
                    status: bool::decode(record)?.into(),
                    cumulative_gas_used: u64::decode(record)?,
                    logs: Vec::<Log>::decode(record)?,
                },
            });
        }
        Ok(Self {
            header,
            chain_id,
            parent_state,
            transactions,
        })
    }
}

pub(crate) fn with_hash(transaction: TxEnvelope, hash: B256) -> TxEnvelope {
    let signature = *transaction.signature();
    TxEnvelope::new_unchecked(transaction.into_typed_transaction(), signature, hash)
}

/// What stands in for the signature of an impersonated sender. It holds the address, so that like
/// transactions of two senders differ in their hash.
pub(crate) fn impersonation(sender: Address) -> Signature {
    Signature::new(sender.into_word().into(), U256::ONE, false)
}
