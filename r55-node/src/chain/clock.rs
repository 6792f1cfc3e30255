//! The time of the next block.

use std::time::{SystemTime, UNIX_EPOCH};

/// The system's clock, moved by as much as clients have travelled.
#[derive(Clone, Default)]
pub(crate) struct Clock {
    offset: i128,
    fixed_next: Option<u64>,
}

impl Clock {
    /// Blocks may share a timestamp, so that a burst of them does not run ahead of the clock.
    pub(super) fn next_timestamp(&self, previous: u64) -> u64 {
        self.fixed_next.unwrap_or_else(|| {
            let time = (now() + self.offset).max(previous.into());
            time.try_into().unwrap_or(u64::MAX)
        })
    }

    /// Time goes on from a timestamp that was fixed.
    pub(super) fn block_mined(&mut self) {
        if let Some(timestamp) = self.fixed_next.take() {
            self.offset = i128::from(timestamp) - now();
        }
    }

    pub(super) fn fix_next(&mut self, timestamp: u64) {
        self.fixed_next = Some(timestamp);
    }

    /// Returns how far ahead of the system's clock this one now is.
    pub(crate) fn advance(&mut self, seconds: u64) -> i128 {
        self.offset = self.offset.saturating_add(seconds.into());
        self.offset
    }
}

fn now() -> i128 {
    let elapsed = SystemTime::now().duration_since(UNIX_EPOCH);
    elapsed.unwrap_or_default().as_secs().into()
}
