//! Filters, which clients poll.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
    time::Instant,
};

use alloy_primitives::U64;

use super::{
    Arguments, Methods,
    feed::{Feed, Interest},
    logs,
};
use crate::{backend::Backend, limits, lock, refusal::Refusal};

#[derive(Default)]
pub(crate) struct Filters {
    /// Each with the time of its last use.
    installed: HashMap<u64, (Arc<Mutex<Feed>>, Instant)>,
    last_id: u64,
}

pub(super) fn register(methods: &mut Methods) {
    methods.add(&["eth_newFilter"], |node, arguments| {
        install(
            node,
            Feed::for_log_filter(&node.chain(), arguments.get(0)?)?,
        )
    });
    methods.add(&["eth_newBlockFilter"], |node, _| {
        install(node, Feed::new(&node.chain(), Interest::BlockHashes)?)
    });
    methods.add(&["eth_newPendingTransactionFilter"], |node, arguments| {
        let whole = arguments.get_or_default(0)?;
        install(
            node,
            Feed::new(&node.chain(), Interest::Transactions { whole })?,
        )
    });
    methods.add(&["eth_uninstallFilter"], |node, arguments| {
        let id = arguments.number(0)?;
        Ok(node.filters().installed.remove(&id).is_some())
    });
    methods.add(&["eth_getFilterChanges"], |node, arguments| {
        lock(&*find(node, &arguments)?).poll(&node.chain())
    });
    methods.add(&["eth_getFilterLogs"], |node, arguments| {
        match &lock(&*find(node, &arguments)?).interest {
            Interest::Logs(filter) => logs::search(&node.chain(), filter),
            _ => Err(Refusal::UnknownFilter),
        }
    });
}

fn install(node: &Backend, feed: Feed) -> Result<U64, Refusal> {
    let mut filters = node.filters();
    if filters.installed.len() >= limits::FILTERS {
        (filters.installed).retain(|_, (_, used)| used.elapsed() < limits::FILTER_IDLE_TIME);
    }
    Refusal::unless_within(filters.installed.len() + 1, limits::FILTERS, "filters")?;
    filters.last_id += 1;
    let id = filters.last_id;
    (filters.installed).insert(id, (Arc::new(Mutex::new(feed)), Instant::now()));
    Ok(U64::from(id))
}

fn find(node: &Backend, arguments: &Arguments) -> Result<Arc<Mutex<Feed>>, Refusal> {
    let mut filters = node.filters();
    let found = filters.installed.get_mut(&arguments.number(0)?);
    let (filter, used) = found.ok_or(Refusal::UnknownFilter)?;
    *used = Instant::now();
    Ok(filter.clone())
}
