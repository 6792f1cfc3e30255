//! anvil's format for a dump: JSON, gzipped.

use std::{
    collections::{BTreeMap, HashMap},
    io::{BufWriter, Read},
};

use alloy_consensus::{Header, ReceiptEnvelope, Transaction, TxEnvelope, transaction::Recovered};
use alloy_primitives::{Address, B256, Bytes, Sealable, U256};
use flate2::{Compression, read::GzDecoder, write::GzEncoder};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::{
    block::{Block, Mined, with_hash},
    limits,
    refusal::Refusal,
};

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

#[derive(Serialize, Deserialize)]
pub(super) struct Dump {
    /// The latest block's surroundings, which only anvil reads.
    #[serde(skip_deserializing)]
    block: Value,
    pub(super) accounts: BTreeMap<Address, DumpedAccount>,
    best_block_number: Option<u64>,
    #[serde(default)]
    blocks: Vec<DumpedBlock>,
    #[serde(default)]
    transactions: Vec<DumpedReceipt>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct DumpedAccount {
    pub(super) nonce: u64,
    pub(super) balance: U256,
    pub(super) code: Bytes,
    pub(super) storage: BTreeMap<Word, Word>,
}

/// Written with all 64 digits, and read with any number of them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(from = "U256")]
pub(super) struct Word(pub(super) B256);

#[derive(Serialize, Deserialize)]
struct DumpedBlock {
    header: Header,
    transactions: Vec<DumpedTransaction>,
    #[serde(default)]
    ommers: Vec<Header>,
}

#[derive(Serialize, Deserialize)]
struct DumpedTransaction {
    transaction: TxEnvelope,
    impersonated_sender: Option<Address>,
}

#[derive(Serialize, Deserialize)]
struct DumpedReceipt {
    info: Outcome,
    receipt: ReceiptEnvelope,
    block_hash: B256,
    block_number: u64,
}

#[derive(Serialize, Deserialize)]
struct Outcome {
    transaction_hash: B256,
    transaction_index: usize,
    from: Address,
    /// More that anvil requires.
    #[serde(flatten, skip_deserializing)]
    rest: Value,
}

impl Dump {
    /// A dump with no account or block yet.
    pub(super) fn ending_at(header: &Header) -> Self {
        Self {
            block: json!({
                "number": U256::from(header.number),
                "beneficiary": header.beneficiary,
                "timestamp": U256::from(header.timestamp),
                "gas_limit": header.gas_limit,
                "basefee": header.base_fee_per_gas.unwrap_or_default(),
                "difficulty": header.difficulty,
                "prevrandao": header.mix_hash,
                "blob_excess_gas_and_price": {"excess_blob_gas": 0, "blob_gasprice": 1},
                "slot_num": 0,
            }),
            accounts: BTreeMap::new(),
            best_block_number: Some(header.number),
            blocks: Vec::new(),
            transactions: Vec::new(),
        }
    }

    pub(super) fn compress(&self) -> Result<Vec<u8>, Refusal> {
        let mut gzip = BufWriter::new(GzEncoder::new(Vec::new(), Compression::default()));
        serde_json::to_writer(&mut gzip, self).map_err(Refusal::internal)?;
        let gzip = gzip.into_inner().map_err(Refusal::internal)?;
        gzip.finish().map_err(Refusal::internal)
    }

    pub(super) fn parse(bytes: &[u8]) -> Result<Self, Refusal> {
        let mut unzipped = Vec::new();
        let json = if bytes.starts_with(&GZIP_MAGIC) {
            let mut gzip = GzDecoder::new(bytes).take(limits::DUMP_BYTES as u64 + 1);
            gzip.read_to_end(&mut unzipped).map_err(undecodable)?;
            Refusal::unless_within(unzipped.len(), limits::DUMP_BYTES, "bytes in a dump")?;
            &unzipped
        } else {
            bytes
        };
        let json = json.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(json);
        serde_json::from_slice(json).map_err(undecodable)
    }

    pub(super) fn add(&mut self, block: &Block) {
        let mut transactions = Vec::new();
        for (index, mined) in block.transactions.iter().enumerate() {
            let (sent, from) = (mined.transaction.inner(), mined.transaction.signer());
            transactions.push(DumpedTransaction {
                transaction: sent.clone(),
                impersonated_sender: mined.is_impersonated().then_some(from),
            });
            let has_succeeded = mined.receipt.status.coerce_status();
            let rest = json!({
                "to": sent.to(),
                "contract_address": sent.is_create().then(|| from.create(sent.nonce())),
                "traces": [],
                "exit": if has_succeeded { "Stop" } else { "Revert" },
                "out": null,
                "nonce": sent.nonce(),
                "gas_used": block.gas_used_by(index),
            });
            self.transactions.push(DumpedReceipt {
                info: Outcome {
                    transaction_hash: mined.hash(),
                    transaction_index: index,
                    from,
                    rest,
                },
                receipt: mined.typed_receipt(),
                block_hash: block.header.hash(),
                block_number: block.header.number,
            });
        }
        self.blocks.push(DumpedBlock {
            header: block.header.inner().clone(),
            transactions,
            ommers: Vec::new(),
        });
    }

    /// The best block and those before it, oldest first. anvil also dumps blocks that it reverted.
    pub(super) fn into_blocks(self, chain_id: u64) -> Result<Vec<Block>, Refusal> {
        let by_hash = |block: DumpedBlock| (block.header.hash_slow(), block);
        let mut dumped = HashMap::<_, _>::from_iter(self.blocks.into_iter().map(by_hash));
        let by_place = |it: DumpedReceipt| ((it.block_hash, it.info.transaction_index), it);
        let mut receipts = HashMap::<_, _>::from_iter(self.transactions.into_iter().map(by_place));

        let best = self.best_block_number;
        let bests = dumped
            .iter()
            .filter(|(_, it)| Some(it.header.number) == best);
        let newest = bests.max_by_key(|(hash, it)| (it.header.timestamp, **hash));
        let mut next = newest.map(|(hash, block)| (*hash, block.header.number));
        let mut blocks = Vec::new();
        while let Some((hash, number)) = next
            && let Some(block) = dumped.remove(&hash)
            && block.header.number == number
        {
            next = (number.checked_sub(1)).map(|number| (block.header.parent_hash, number));
            let mut transactions = Vec::new();
            for (index, sent) in block.transactions.into_iter().enumerate() {
                let outcome = receipts.remove(&(hash, index));
                let outcome = outcome
                    .ok_or_else(|| undecodable(format!("block {number} lacks a receipt")))?;
                let sent = with_hash(sent.transaction, outcome.info.transaction_hash);
                transactions.push(Mined {
                    transaction: Recovered::new_unchecked(sent, outcome.info.from),
                    receipt: outcome.receipt.into_receipt(),
                });
            }
            // The store keeps a header as RLP, which has no way to leave out a field in the middle.
            let stored = alloy_rlp::decode_exact::<Header>(alloy_rlp::encode(&block.header));
            if stored.ok().as_ref() != Some(&block.header) {
                return Err(undecodable(format!(
                    "block {number} has the fields of no fork"
                )));
            }
            blocks.push(Block {
                header: block.header.seal_unchecked(hash),
                chain_id,
                parent_state: None,
                transactions,
            });
        }
        blocks.reverse();
        Ok(blocks)
    }
}

impl From<U256> for Word {
    fn from(value: U256) -> Self {
        Self(value.into())
    }
}

fn undecodable(cause: impl std::fmt::Display) -> Refusal {
    Refusal::invalid(format!("failed to decode state dump: {cause}"))
}
