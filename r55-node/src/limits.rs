//! What one client can ask of the node. `docs/limits.md` states each of these.

use std::time::Duration;

pub(crate) const REQUEST_BYTES: u32 = 8 << 20;
pub(crate) const RESPONSE_BYTES: u32 = 64 << 20;
pub(crate) const BATCH_CALLS: u32 = 1_000;
pub(crate) const CONNECTIONS: u32 = 1_000;
pub(crate) const SUBSCRIPTIONS_PER_CONNECTION: u32 = 256;
pub(crate) const FILTERS: usize = 1_000;
pub(crate) const FILTER_IDLE_TIME: Duration = Duration::from_secs(300);
pub(crate) const LOG_BLOCKS: u64 = 100_000;
pub(crate) const LOG_RESULTS: usize = 10_000;
pub(crate) const FEE_HISTORY_BLOCKS: u64 = 1_024;
pub(crate) const FEE_PERCENTILES: usize = 100;
pub(crate) const QUEUED_TRANSACTIONS: usize = 1_000;
pub(crate) const BLOCKS_MINED_AT_ONCE: u64 = 100_000;
pub(crate) const BLOCK_GAS: u64 = 30_000_000;
/// Low enough that one more block, however full, still fits in a response.
pub(crate) const POLL_BYTES: usize = 8 << 20;
pub(crate) const TRACE_BYTES: usize = 32 << 20;
pub(crate) const TYPED_DATA_TYPES: usize = 256;
pub(crate) const TYPED_DATA_DEPTH: usize = 64;
pub(crate) const TYPED_DATA_BYTES: usize = 256 << 10;
