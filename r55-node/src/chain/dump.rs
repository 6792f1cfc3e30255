//! A chain as `anvil_dumpState` gives it and `anvil_loadState` takes it: anvil's JSON, gzipped.

use std::{
    collections::{BTreeMap, HashMap},
    io::{BufWriter, Read},
};

use alloy_consensus::{Header, ReceiptEnvelope, Transaction, TxEnvelope, transaction::Recovered};
use alloy_primitives::{Address, B256, Bytes, Sealable, U256};
use alloy_rpc_types_eth::state::AccountOverride;
use flate2::{Compression, read::GzDecoder, write::GzEncoder};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Chain, History};
use crate::{
    block::{Block, Mined, with_hash},
    limits,
    refusal::Refusal,
};

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];
/// About what an account or a slot takes in the JSON.
const ENTRY_BYTES: usize = 140;

#[derive(Serialize, Deserialize)]
struct Dump {
    /// The latest block's surroundings, which only anvil reads.
    #[serde(skip_deserializing)]
    block: Value,
    accounts: BTreeMap<Address, DumpedAccount>,
    best_block_number: Option<u64>,
    #[serde(default)]
    blocks: Vec<DumpedBlock>,
    #[serde(default)]
    transactions: Vec<DumpedReceipt>,
}

#[derive(Serialize, Deserialize)]
struct DumpedAccount {
    nonce: u64,
    balance: U256,
    code: Bytes,
    storage: BTreeMap<Word, Word>,
}

/// Written with all 64 digits, and read with any number of them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(from = "U256")]
struct Word(B256);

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

impl Chain {
    /// The latest state and the newest blocks. Of a fork, only the accounts that it has changed.
    pub(crate) fn dump(&self) -> Result<Bytes, Refusal> {
        let header = &self.history.latest().header;
        let mut dump = Dump {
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
        };
        let mut bytes = 0;
        let mut count = |more: usize| {
            bytes += more;
            Refusal::unless_within(bytes, limits::DUMP_BYTES, "bytes in a dump; use --state")
        };
        let store = &self.history.archive.store;
        self.state.accounts().for_each(store, |address, account| {
            let mut storage = BTreeMap::new();
            self.state.for_each_slot(account, |slot, value| {
                storage.insert(Word(slot), Word::from(*value));
                count(ENTRY_BYTES)
            })?;
            let code = self.state.code(account.code_hash)?.original_bytes();
            count(ENTRY_BYTES + 2 * code.len())?;
            let account = DumpedAccount {
                nonce: account.nonce,
                balance: account.balance,
                code,
                storage,
            };
            dump.accounts.insert(address, account);
            Ok::<_, Refusal>(())
        })?;
        let oldest = header.number.saturating_sub(limits::DUMPED_BLOCKS - 1);
        for number in oldest.max(self.history.first())..=header.number {
            let block = self.block(number)?;
            count(2 * block.record(store).len())?;
            dump.add(&block);
        }

        let mut gzip = BufWriter::new(GzEncoder::new(Vec::new(), Compression::default()));
        serde_json::to_writer(&mut gzip, &dump).map_err(Refusal::internal)?;
        let gzip = gzip.into_inner().map_err(Refusal::internal)?;
        let gzip = gzip.finish().map_err(Refusal::internal)?;
        // In hex it must fit in the request that loads it.
        let what = "bytes in a compressed dump; use --state";
        Refusal::unless_within(gzip.len(), limits::COMPRESSED_DUMP_BYTES, what)?;
        Ok(gzip.into())
    }

    /// Lays a dump's accounts over the state. Unless this is a fork, its blocks replace the chain's.
    pub(crate) fn load(&mut self, bytes: &[u8]) -> Result<(), Refusal> {
        let mut dump = Dump::parse(bytes)?;
        for (address, account) in std::mem::take(&mut dump.accounts) {
            let slots = account.storage.into_iter();
            let edit = AccountOverride::default()
                .with_balance(account.balance)
                // A nonce never goes back, as in anvil.
                .with_nonce(account.nonce.max(self.state.account(address)?.nonce))
                .with_code(account.code)
                .with_state_diff(slots.map(|(slot, value)| (slot.0, value.0)));
            self.state.edit(address, edit)?;
        }
        self.state.save();
        if self.history.upstream.is_some() {
            return Ok(());
        }
        let mut blocks = dump.into_blocks(self.id())?.into_iter();
        if let Some(first) = blocks.next() {
            self.history = History::starting_with(self.history.archive.clone(), None, first)?;
            blocks.try_for_each(|block| self.history.append(block))?;
            self.clock.reach(self.history.latest().header.timestamp);
        }
        Ok(())
    }
}

impl Dump {
    fn parse(bytes: &[u8]) -> Result<Self, Refusal> {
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

    fn add(&mut self, block: &Block) {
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
    fn into_blocks(self, chain_id: u64) -> Result<Vec<Block>, Refusal> {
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
