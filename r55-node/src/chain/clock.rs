//! The time of the next block.

use std::time::{SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

/// The system's clock, moved by as much as clients have travelled.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Clock {
    offset: i128,
    fixed_next: Option<u64>,
    /// If set, each block is this much later than its parent, whatever the time.
    pub(crate) interval: Option<u64>,
}

impl Clock {
    /// Blocks may share a timestamp, so that a burst of them does not run ahead of the clock.
    pub(super) fn next_timestamp(&self, previous: u64) -> u64 {
        let by_interval = self.interval.map(|it| previous.saturating_add(it));
        self.fixed_next.or(by_interval).unwrap_or_else(|| {
            let time = now().saturating_add(self.offset).max(previous.into());
            time.try_into().unwrap_or(u64::MAX)
        })
    }

    /// Whether the next block's time depends on when it is mined.
    pub(crate) fn is_running(&self) -> bool {
        self.fixed_next.is_none() && self.interval.is_none()
    }

    /// Time goes on from a timestamp that was not the clock's own.
    pub(super) fn block_mined(&mut self, timestamp: u64) {
        if !self.is_running() {
            self.set(timestamp);
        }
    }

    pub(super) fn fix_next(&mut self, timestamp: u64) {
        self.fixed_next = Some(timestamp);
    }

    /// Sets the time, and returns how far ahead that moved it.
    pub(super) fn set(&mut self, timestamp: u64) -> i128 {
        let offset = i128::from(timestamp) - now();
        self.fixed_next = None;
        offset.saturating_sub(std::mem::replace(&mut self.offset, offset))
    }

    /// Moves on to a time, unless it is past already.
    pub(super) fn reach(&mut self, timestamp: u64) {
        self.offset = self.offset.max(i128::from(timestamp) - now());
        self.fixed_next.take_if(|fixed| *fixed < timestamp);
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
