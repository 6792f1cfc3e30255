//! What one client can ask of the node. `docs/limits.md` states each of these.

use std::{ops::RangeInclusive, time::Duration};

pub(crate) const REQUEST_BYTES: usize = 8 << 20;
pub(crate) const RESPONSE_BYTES: usize = 64 << 20;
pub(crate) const BATCH_CALLS: usize = 1_000;
pub(crate) const CONNECTIONS: usize = 1_000;
pub(crate) const SUBSCRIPTIONS_PER_CONNECTION: usize = 256;
pub(crate) const FILTERS: usize = 1_000;
pub(crate) const FILTER_IDLE_TIME: Duration = Duration::from_secs(300);
pub(crate) const LOG_BLOCKS: u64 = 100_000;
pub(crate) const LOG_RESULTS: usize = 10_000;
pub(crate) const FEE_HISTORY_BLOCKS: u64 = 1_024;
pub(crate) const FEE_PERCENTILES: usize = 100;
pub(crate) const QUEUED_TRANSACTIONS: usize = 1_000;
pub(crate) const BLOCKS_MINED_AT_ONCE: u64 = 100_000;
pub(crate) const POOL_TRANSACTIONS: usize = 20_000;
pub(crate) const POOL_BYTES: usize = 256 << 20;
/// The default.
pub(crate) const BLOCK_GAS: u64 = 30_000_000;
/// Ethereum's own bounds.
pub(crate) const BLOCK_GAS_RANGE: RangeInclusive<u64> = 5_000..=i64::MAX as u64;
/// Leaves room in 64 bits for the rise after a full block.
pub(crate) const BASE_FEE: u64 = i64::MAX as u64;
pub(crate) const ACCOUNTS: u32 = 10_000;
pub(crate) const STORAGE_KEYS: usize = 1_024;
pub(crate) const SIMULATED_BLOCKS: u64 = 256;
pub(crate) const SIMULATED_CALLS: usize = 1_000;
/// In times the gas of one call.
pub(crate) const SIMULATED_GAS: u64 = 10;
pub(crate) const DUMP_BYTES: usize = 128 << 20;
pub(crate) const COMPRESSED_DUMP_BYTES: usize = REQUEST_BYTES / 2 - 1_024;
pub(crate) const DUMPED_BLOCKS: u64 = 1_000;
pub(crate) const RECEIPT_WAIT: Duration = Duration::from_secs(30);
pub(crate) const RECEIPT_WAITERS: usize = 1_000;
pub(crate) const UNLOGGED_FAILURES: usize = 64;
/// Low enough that one more block, however full, still fits in a response.
pub(crate) const POLL_BYTES: usize = 8 << 20;
pub(crate) const TRACE_BYTES: usize = 32 << 20;
/// A trace nests as deeply as calls do, and is serialised by recursion.
pub(crate) const STACK_BYTES: usize = 32 << 20;
pub(crate) const TYPED_DATA_TYPES: usize = 256;
pub(crate) const TYPED_DATA_DEPTH: usize = 64;
pub(crate) const TYPED_DATA_BYTES: usize = 256 << 10;

pub(crate) fn check_block_gas(gas: u64) -> Result<u64, String> {
    let (least, most) = BLOCK_GAS_RANGE.into_inner();
    let refusal = || format!("a block's gas limit must be from {least} to {most}");
    BLOCK_GAS_RANGE
        .contains(&gas)
        .then_some(gas)
        .ok_or_else(refusal)
}
