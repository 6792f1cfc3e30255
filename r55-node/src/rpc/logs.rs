//! Searches past logs.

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
        } => {
            let from = chain.number_of(from_block.unwrap_or_default());
            let to = chain.number_of(to_block.unwrap_or_default());
            // Pollers ask for what follows the latest block, which is nothing yet.
            if from > to && from <= chain.height() {
                return Err(Refusal::invalid(
                    "invalid block range: fromBlock is after toBlock",
                ));
            }
            (from, to.min(chain.height()))
        }
    };
    if to.saturating_sub(from) >= limits::LOG_BLOCKS {
        return Err(Refusal::Limit(limits::LOG_BLOCKS, "blocks in the range"));
    }
    let logs: Vec<Log> = (from..=to)
        .filter_map(|number| chain.block(number))
        .flat_map(|block| objects::logs(block, filter))
        .take(limits::LOG_RESULTS + 1)
        .collect();
    if logs.len() > limits::LOG_RESULTS {
        return Err(Refusal::Limit(limits::LOG_RESULTS as u64, "logs match"));
    }
    Ok(logs)
}
