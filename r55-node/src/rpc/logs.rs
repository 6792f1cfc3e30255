//! Searches past logs.

use std::ops::RangeInclusive;

use alloy_rpc_types_eth::{Filter, FilterBlockOption, Log};
use serde_json::json;

use super::{Methods, objects};
use crate::{chain::Chain, limits, refusal::Refusal};

pub(super) fn register(methods: &mut Methods) {
    methods.add(&["eth_getLogs"], |node, arguments| {
        search(&node.chain(), &arguments.get(0)?)
    });
}

pub(super) fn search(chain: &Chain, filter: &Filter) -> Result<Vec<Log>, Refusal> {
    let (from, to) = match filter.block_option {
        FilterBlockOption::AtBlockHash(hash) => {
            let number = chain.require(hash.into())?;
            (number, number)
        }
        FilterBlockOption::Range {
            from_block,
            to_block,
        } => (
            chain.number_of(from_block.unwrap_or_default()),
            chain.number_of(to_block.unwrap_or_default()),
        ),
    };
    let blocks = blocks_to_search(from, to, chain.history.first(), chain.height())?;
    let mut logs = before_fork(chain, filter, from, to)?;
    for number in blocks {
        let room = (limits::LOG_RESULTS + 1).saturating_sub(logs.len());
        if room == 0 {
            break;
        }
        logs.extend(objects::logs(&*chain.block(number)?, filter).take(room));
    }
    Refusal::unless_within(logs.len(), limits::LOG_RESULTS, "logs match")?;
    Ok(logs)
}

/// The matching logs in the part of a range that a fork's upstream has.
pub(super) fn before_fork(
    chain: &Chain,
    filter: &Filter,
    from: u64,
    to: u64,
) -> Result<Vec<Log>, Refusal> {
    let Some(upstream) = chain.history.upstream_of(from).filter(|_| from <= to) else {
        return Ok(Vec::new());
    };
    let filter = filter.clone().select(from..=to.min(upstream.origin.number));
    Ok(upstream.call("eth_getLogs", json!([filter]))?)
}

/// The part of a range that is kept here, from block `first` to `height`.
fn blocks_to_search(
    from: u64,
    to: u64,
    first: u64,
    height: u64,
) -> Result<RangeInclusive<u64>, Refusal> {
    // Pollers ask for what follows the latest block, which is nothing yet.
    if from > to && from <= height {
        return Err(Refusal::invalid(
            "invalid block range: fromBlock is after toBlock",
        ));
    }
    let (from, to) = (from.max(first), to.min(height));
    if to.saturating_sub(from) >= limits::LOG_BLOCKS {
        return Err(Refusal::Limit(limits::LOG_BLOCKS, "blocks in the range"));
    }
    Ok(from..=to)
}

#[cfg(test)]
mod tests {
    use super::blocks_to_search;

    // Not through JSON-RPC, since an unoptimised build takes minutes to mine this many blocks.
    #[test]
    fn the_limit_counts_the_blocks_that_exist() {
        assert_eq!(
            blocks_to_search(1, u64::MAX, 0, 100_000).unwrap(),
            1..=100_000
        );
        assert_eq!(
            blocks_to_search(0, u64::MAX, 0, 100_000)
                .unwrap_err()
                .to_string(),
            "limit exceeded: more than 100000 blocks in the range"
        );
    }
}
