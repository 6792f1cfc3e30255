//! Filters, which clients poll.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
    time::Instant,
};

use alloy_primitives::{B256, U64};
use alloy_rpc_types_eth::{Filter, Header, Log, Transaction};
use serde::Serialize;

use super::{Arguments, Methods, logs, objects};
use crate::{
    backend::{Backend, lock},
    chain::{Block, Cursor},
    limits,
    refusal::Refusal,
};

/// What a filter or a subscription wants of each new block.
pub(super) enum Interest {
    BlockHashes,
    Headers,
    TransactionHashes,
    Transactions,
    Logs(Box<Filter>),
}

#[derive(Clone, Serialize)]
#[serde(untagged)]
pub(super) enum News {
    Hash(B256),
    Header(Box<Header>),
    Transaction(Box<Transaction>),
    Log(Box<Log>),
}

impl Interest {
    pub(super) fn in_transactions(whole: bool) -> Self {
        if whole {
            Self::Transactions
        } else {
            Self::TransactionHashes
        }
    }

    pub(super) fn news(&self, block: &Block) -> Vec<News> {
        match self {
            Self::BlockHashes => vec![News::Hash(block.header.hash())],
            Self::Headers => vec![News::Header(objects::header(block).into())],
            Self::TransactionHashes => Vec::from_iter(block.transaction_hash().map(News::Hash)),
            Self::Transactions => Vec::from_iter(
                objects::transaction(block).map(|sent| News::Transaction(sent.into())),
            ),
            Self::Logs(filter) if in_range(filter, block) => objects::logs(block, filter)
                .map(|log| News::Log(log.into()))
                .collect(),
            Self::Logs(_) => Vec::new(),
        }
    }
}

struct Installed {
    interest: Interest,
    cursor: Mutex<Cursor>,
}

#[derive(Default)]
pub(crate) struct Filters {
    /// Each with the time of its last use.
    installed: HashMap<u64, (Arc<Installed>, Instant)>,
    last_id: u64,
}

pub(super) fn register(methods: &mut Methods) {
    methods.add(&["eth_newFilter"], |node, arguments| {
        install(node, Interest::Logs(arguments.get(0)?))
    });
    methods.add(&["eth_newBlockFilter"], |node, _| {
        install(node, Interest::BlockHashes)
    });
    methods.add(&["eth_newPendingTransactionFilter"], |node, arguments| {
        install(
            node,
            Interest::in_transactions(arguments.get_or_default(0)?),
        )
    });
    methods.add(&["eth_uninstallFilter"], |node, arguments| {
        Ok(node
            .filters()
            .installed
            .remove(&arguments.number(0)?)
            .is_some())
    });
    methods.add(&["eth_getFilterChanges"], changes);
    methods.add(&["eth_getFilterLogs"], |node, arguments| {
        match &find(node, &arguments)?.interest {
            Interest::Logs(filter) => logs::search(&node.chain(), filter),
            _ => Err(Refusal::UnknownFilter),
        }
    });
}

fn install(node: &Backend, interest: Interest) -> Result<U64, Refusal> {
    let cursor = Mutex::new(Cursor::at_end(&node.chain()));
    let mut filters = node.filters();
    if filters.installed.len() >= limits::FILTERS {
        (filters.installed).retain(|_, (_, used)| used.elapsed() < limits::FILTER_IDLE_TIME);
    }
    if filters.installed.len() >= limits::FILTERS {
        return Err(Refusal::Limit(limits::FILTERS as u64, "filters"));
    }
    filters.last_id += 1;
    let id = filters.last_id;
    let filter = Arc::new(Installed { interest, cursor });
    filters.installed.insert(id, (filter, Instant::now()));
    Ok(U64::from(id))
}

fn find(node: &Backend, arguments: &Arguments) -> Result<Arc<Installed>, Refusal> {
    let mut filters = node.filters();
    let found = filters.installed.get_mut(&arguments.number(0)?);
    let (filter, used) = found.ok_or(Refusal::UnknownFilter)?;
    *used = Instant::now();
    Ok(filter.clone())
}

/// A long backlog comes in parts, each of whole blocks.
fn changes(node: &Backend, arguments: Arguments) -> Result<Vec<News>, Refusal> {
    let filter = find(node, &arguments)?;
    let mut cursor = lock(&filter.cursor);
    cursor.follow(&node.chain());
    let mut news = Vec::new();
    let mut bytes = 0;
    while news.len() < limits::LOG_RESULTS
        && bytes < limits::POLL_BYTES
        && let Some(block) = cursor.next()
    {
        for item in filter.interest.news(&block) {
            bytes += serde_json::to_vec(&item).map_or(0, |json| json.len());
            news.push(item);
        }
    }
    Ok(news)
}

/// Only numbers and hashes bound a filter. A tag such as `latest` moves with the chain.
fn in_range(filter: &Filter, block: &Block) -> bool {
    let from = filter.get_from_block().unwrap_or(0);
    let to = filter.get_to_block().unwrap_or(u64::MAX);
    (from..=to).contains(&block.header.number)
        && (filter.get_block_hash()).is_none_or(|hash| hash == block.header.hash())
}
