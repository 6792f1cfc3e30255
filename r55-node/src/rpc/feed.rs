//! What is new on the chain since a filter or a subscription last looked.

use std::collections::HashSet;

use alloy_eips::BlockNumberOrTag;
use alloy_primitives::B256;
use alloy_rpc_types_eth::{Filter, Header, Log, Transaction};
use serde::Serialize;

use super::{Arguments, logs, objects};
use crate::{
    block::Block,
    chain::{Chain, History},
    limits,
    refusal::Refusal,
};

pub(super) enum Interest {
    BlockHashes,
    Headers,
    Transactions { whole: bool },
    Logs(Box<Filter>),
}

#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum News {
    Hash(B256),
    Header(Box<Header>),
    Transaction(Box<Transaction>),
    Log(Box<Log>),
}

pub(crate) struct Feed {
    pub(super) interest: Interest,
    /// The chain as it was at the last poll.
    history: History,
    next_block: u64,
    /// Transactions that were in the pool then, and are not news when they are mined.
    announced: HashSet<B256>,
}

impl Feed {
    /// A feed of what happens from now on.
    pub(super) fn new(chain: &Chain, interest: Interest) -> Result<Self, Refusal> {
        let mut feed = Self {
            interest,
            history: chain.history.clone(),
            next_block: chain.height().saturating_add(1),
            announced: HashSet::new(),
        };
        feed.read_pool(chain)?;
        Ok(feed)
    }

    /// One that names a block to start from also gets the logs since that block.
    pub(super) fn for_log_filter(chain: &Chain, filter: Box<Filter>) -> Result<Self, Refusal> {
        let from = filter.block_option.get_from_block().copied();
        let is_past = |tag: &BlockNumberOrTag| !tag.is_latest() && !tag.is_pending();
        let from = from.filter(is_past).map(|tag| chain.number_of(tag));
        let mut feed = Self::new(chain, Interest::Logs(filter))?;
        feed.next_block = feed.next_block.min(from.unwrap_or(u64::MAX));
        Ok(feed)
    }

    pub(crate) fn for_subscription(chain: &Chain, arguments: &Arguments) -> Result<Self, Refusal> {
        let interest = match arguments.get::<String>(0)?.as_str() {
            "newHeads" => Interest::Headers,
            "logs" => Interest::Logs(arguments.get_or_default(1)?),
            "newPendingTransactions" => Interest::Transactions {
                whole: arguments.get_or_default(1)?,
            },
            _ => {
                let kinds = "subscribe to newHeads, logs or newPendingTransactions";
                return Err(Refusal::invalid(kinds));
            }
        };
        Self::new(chain, interest)
    }

    /// A long backlog comes in parts, each of whole blocks. After a revert, the feed reads on from
    /// where the two chains part, and after a reset, from the new chain's start.
    pub(crate) fn poll(&mut self, chain: &Chain) -> Result<Vec<News>, Refusal> {
        let mut next = match chain.history.parting_from(&self.history) {
            Some(parting) => parting.min(self.next_block),
            None => chain.history.first().saturating_add(1),
        };
        let mut news = Vec::new();
        if let Interest::Logs(filter) = &self.interest {
            let to = filter.get_to_block().unwrap_or(u64::MAX);
            let older = logs::before_fork(chain, filter, next, to)?;
            news.extend(older.into_iter().map(|log| News::Log(log.into())));
        }
        next = next.max(chain.history.first());
        let mut bytes = 0;
        while news.len() < limits::LOG_RESULTS
            && bytes < limits::POLL_BYTES
            && let Some(block) = chain.history.block(next)?
            && next < u64::MAX
        {
            for item in self.read_block(&block) {
                bytes += serde_json::to_vec(&item).map_or(0, |json| json.len());
                news.push(item);
            }
            next += 1;
        }
        if next > chain.height() {
            news.extend(self.read_pool(chain)?);
        }
        (self.history, self.next_block) = (chain.history.clone(), next);
        Ok(news)
    }

    fn read_block(&self, block: &Block) -> Vec<News> {
        match &self.interest {
            Interest::BlockHashes => vec![News::Hash(block.header.hash())],
            Interest::Headers => vec![News::Header(objects::header(block).into())],
            Interest::Transactions { whole } => (block.transaction_hashes().enumerate())
                .filter(|(_, hash)| !self.announced.contains(hash))
                .map(|(index, hash)| match whole {
                    true => News::Transaction(objects::transaction(block, index).into()),
                    false => News::Hash(hash),
                })
                .collect(),
            Interest::Logs(filter) if in_range(filter, block) => objects::logs(block, filter)
                .map(|log| News::Log(log.into()))
                .collect(),
            Interest::Logs(_) => Vec::new(),
        }
    }

    /// The transactions that have become ready, in the order in which they came.
    fn read_pool(&mut self, chain: &Chain) -> Result<Vec<News>, Refusal> {
        let Interest::Transactions { whole } = self.interest else {
            return Ok(Vec::new());
        };
        let [mut ready, _] = chain.pool.split(&chain.state)?;
        ready.sort_by_key(|waiting| waiting.arrival);
        let ready = ready.into_iter().map(|waiting| &waiting.transaction);
        let hashes = ready.clone().map(|sent| *sent.tx_hash()).collect();
        let known = std::mem::replace(&mut self.announced, hashes);
        let news = ready
            .filter(|sent| !known.contains(sent.tx_hash()))
            .map(|sent| match whole {
                true => News::Transaction(objects::unmined_transaction(sent).into()),
                false => News::Hash(*sent.tx_hash()),
            });
        Ok(news.collect())
    }
}

/// Only numbers and hashes bound a filter. A tag such as `latest` moves with the chain.
fn in_range(filter: &Filter, block: &Block) -> bool {
    let from = filter.get_from_block().unwrap_or(0);
    let to = filter.get_to_block().unwrap_or(u64::MAX);
    (from..=to).contains(&block.header.number)
        && (filter.get_block_hash()).is_none_or(|hash| hash == block.header.hash())
}
