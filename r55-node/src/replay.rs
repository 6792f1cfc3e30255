//! Hands a transaction to tools that run it again to see inside it.

use std::{
    collections::BTreeMap,
    fmt, io,
    sync::{
        Arc,
        mpsc::{SyncSender, sync_channel},
    },
    thread,
};

use alloy_primitives::{B256, U64};
use alloy_rpc_types_eth::Transaction;
use revm::{
    ExecuteEvm,
    context::{BlockEnv, CfgEnv, TxEnv},
    database::{CacheDB, InMemoryDB},
};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::{
    Error, Hardfork,
    archive::{Archive, Place},
    block::SignedTransaction,
    chain::{Failure, Genesis, OpenBlock, enter_evm, environment},
    client::Client,
    limits,
    refusal::Refusal,
    store::Store,
    upstream::{self, RemoteHeader},
};

/// A transaction with all that it needs to run again, in [`r55::R55Evm`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Replay {
    /// `None` for a call or an estimate.
    pub hash: Option<B256>,
    /// The transaction itself.
    pub tx: TxEnv,
    /// Its block.
    pub block: BlockEnv,
    /// The fork and its rules.
    pub cfg: CfgEnv,
    /// R55's limits, and the engine.
    pub config: r55::Config,
    /// Everything that the transaction reads, as it was before it.
    pub state: InMemoryDB,
}

/// A function that is told of each transaction, call or estimate that fails, or in which a RISC-V
/// frame does. It runs on a thread of its own, and misses failures while 64 wait for it.
#[derive(Clone)]
pub struct Observer(Arc<dyn Fn(Replay) + Send + Sync>);

impl Observer {
    /// An observer that calls this function.
    pub fn new(observe: impl Fn(Replay) + Send + Sync + 'static) -> Self {
        Self(Arc::new(observe))
    }

    /// Its thread ends when the sender is dropped.
    pub(crate) fn start(self) -> io::Result<SyncSender<Failure>> {
        let (sender, failures) = sync_channel::<Failure>(limits::UNLOGGED_FAILURES);
        thread::Builder::new()
            .stack_size(limits::STACK_BYTES)
            .spawn(move || {
                for failure in failures {
                    // It has run once, so only a store that is closing can stop it.
                    if let Ok(replay) =
                        Replay::gather(&failure.block, failure.transaction, failure.hash)
                    {
                        (self.0)(replay);
                    }
                }
            })?;
        Ok(sender)
    }
}

impl fmt::Debug for Observer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Observer")
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Whereabouts {
    block_hash: Option<B256>,
    transaction_index: Option<U64>,
}

#[derive(Deserialize)]
struct RemoteBlock {
    #[serde(flatten)]
    header: RemoteHeader,
    transactions: Vec<Value>,
}

impl Replay {
    /// Fetches a mined transaction, and runs those before it in its block to get its state. The
    /// node must still have the state of the block's parent.
    #[doc(hidden)]
    pub fn fetch(client: &Client, hash: B256) -> Result<Self, Error> {
        Self::fetch_from(client, hash).map_err(|refusal| Error::Chain(refusal.to_string()))
    }

    fn fetch_from(client: &Client, hash: B256) -> Result<Self, Refusal> {
        let found: Option<Whereabouts> =
            upstream::call(client, "eth_getTransactionByHash", json!([hash]))?;
        let found = found.ok_or(Refusal::UnknownTransaction(hash))?;
        let (Some(block_hash), Some(index)) = (found.block_hash, found.transaction_index) else {
            return Err(Refusal::internal(format!(
                "transaction {hash} is not mined yet"
            )));
        };
        let block: RemoteBlock =
            upstream::call(client, "eth_getBlockByHash", json!([block_hash, true]))?;
        let until_ours = block
            .transactions
            .iter()
            .take(index.saturating_to::<usize>().saturating_add(1));
        let mut transactions = until_ours.map(parse).collect::<Result<Vec<_>, _>>()?;
        let ours = transactions.pop().filter(|last| *last.tx_hash() == hash);
        let ours = ours.ok_or(Refusal::UnknownTransaction(hash))?;

        let genesis = Genesis {
            hardfork: hardfork_of(client, &block.header),
            ..Genesis::default()
        };
        let header = block.header.on(genesis.hardfork).into_inner();
        let archive = Archive::new(Store::default(), Place::default());
        let parent = header.number.saturating_sub(1);
        let chain = genesis.fork(archive, client.clone(), Some(parent))?;
        let mut open = OpenBlock::begin(&chain, header, chain.state.clone())?;
        for earlier in &transactions {
            open.execute(earlier)?;
        }
        Self::gather(&open, environment(&ours), Some(hash))
    }

    fn gather(block: &OpenBlock, tx: TxEnv, hash: Option<B256>) -> Result<Self, Refusal> {
        let mut evm = enter_evm(block, CacheDB::new(block));
        let is_call = hash.is_none();
        evm.context_mut().cfg.disable_base_fee = is_call;
        evm.context_mut().cfg.disable_nonce_check = is_call;
        evm.transact(tx.clone())?;
        let context = evm.into_context();
        let state = InMemoryDB {
            cache: context.journaled_state.database.cache,
            ..InMemoryDB::default()
        };
        Ok(Self {
            hash,
            tx,
            block: context.block,
            cfg: context.cfg,
            config: block.config.clone(),
            state,
        })
    }
}

fn parse(transaction: &Value) -> Result<SignedTransaction, Refusal> {
    match Transaction::deserialize(transaction) {
        Ok(transaction) => Ok(transaction.inner),
        Err(cause) => Err(Refusal::internal(format!(
            "the block has a transaction that is not of one of Ethereum's types: {cause}"
        ))),
    }
}

/// The latest fork whose headers have just these fields.
fn hardfork_of(client: &Client, header: &RemoteHeader) -> Hardfork {
    if header.requests_hash.is_some() {
        // Osaka added no field, so only the node's list of precompiles (EIP-7910) tells it apart.
        let config = client
            .call::<Value>("eth_config", json!([]))
            .unwrap_or_default();
        return match BTreeMap::<String, Value>::deserialize(&config["current"]["precompiles"]) {
            Ok(precompiles) if !precompiles.contains_key("P256VERIFY") => Hardfork::Prague,
            _ => Hardfork::Osaka,
        };
    }
    if header.parent_beacon_block_root.is_some() {
        Hardfork::Cancun
    } else if header.withdrawals_root.is_some() {
        Hardfork::Shanghai
    } else if header.base_fee_per_gas.is_none() {
        Hardfork::Berlin
    } else if header.difficulty.unwrap_or_default().is_zero() {
        Hardfork::Paris
    } else {
        Hardfork::London
    }
}
