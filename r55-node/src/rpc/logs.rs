//! Searches past logs.

use std::ops::RangeInclusive;

use alloy_rpc_types_eth::{Filter, FilterBlockOption, Log};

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
            let number = chain.find(hash.into())?.header.number;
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
    let logs: Vec<Log> = blocks_to_search(from, to, chain.height())?
        .filter_map(|number| chain.block(number))
        .flat_map(|block| objects::logs(block, filter))
        .take(limits::LOG_RESULTS + 1)
        .collect();
    if logs.len() > limits::LOG_RESULTS {
        return Err(Refusal::Limit(limits::LOG_RESULTS as u64, "logs match"));
    }
    Ok(logs)
}

fn blocks_to_search(from: u64, to: u64, height: u64) -> Result<RangeInclusive<u64>, Refusal> {
    // Pollers ask for what follows the latest block, which is nothing yet.
    if from > to && from <= height {
        return Err(Refusal::invalid(
            "invalid block range: fromBlock is after toBlock",
        ));
    }
    let to = to.min(height);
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
        assert_eq!(blocks_to_search(1, u64::MAX, 100_000).unwrap(), 1..=100_000);
        assert_eq!(
            blocks_to_search(0, u64::MAX, 100_000)
                .unwrap_err()
                .to_string(),
            "limit exceeded: more than 100000 blocks in the range"
        );
    }
}
