//! The gas limit of a transaction, within what the chain takes.

use anyhow::ensure;
use r55::revm::primitives::eip7825::TX_GAS_LIMIT_CAP;

use super::Chain;

/// A fifth more, since the state may change before the block, but no more than a chain takes.
pub(super) fn with_margin(name: &str, estimate: u64, block_limit: u64) -> anyhow::Result<u64> {
    ensure!(
        estimate <= block_limit,
        "{name} needs {estimate} gas, and a block has only {block_limit}"
    );
    let most = match estimate {
        ..=TX_GAS_LIMIT_CAP => block_limit.min(TX_GAS_LIMIT_CAP),
        _ => block_limit,
    };
    Ok(estimate.saturating_add(estimate / 5).min(most))
}

/// Checks the value of `--gas-limit`.
pub(super) fn check_given(
    chain: &Chain,
    name: &str,
    given: u64,
    needed: u64,
    block_limit: u64,
) -> anyhow::Result<()> {
    ensure!(
        given >= needed,
        "--gas-limit is below the {needed} gas that {name} needs"
    );
    ensure!(
        given <= block_limit,
        "--gas-limit is above the {block_limit} gas of a block"
    );
    // A node that estimates above the cap has none, as a development chain may not.
    ensure!(
        given <= TX_GAS_LIMIT_CAP || needed > TX_GAS_LIMIT_CAP || !chain.is_known_as_osaka(),
        "--gas-limit is above the {TX_GAS_LIMIT_CAP} gas that Osaka allows a transaction (EIP-7825)"
    );
    Ok(())
}
