//! The chain's schedule, and what each phase of it allows.
//!
//! The phases are worked out here and not asked of `Schedule`, so that they can judge it.

use serde_json::{Value, json};

/// In mainnet's Osaka, since alloy-evm's executor takes its forks from a real chain.
pub(super) const GENESIS: Time = Time {
    number: 24_000_000,
    timestamp: 1_765_600_000,
};

/// Seconds between blocks. A change by timestamp falls now on a block, and now between two.
pub(super) const INTERVALS: [u64; 3] = [6, 12, 18];

#[derive(Clone, Copy, Debug)]
pub(super) struct Time {
    pub number: u64,
    pub timestamp: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Code {
    Evm,
    V1,
    V2,
}

impl Code {
    pub(super) const ALL: [Self; 3] = [Self::Evm, Self::V1, Self::V2];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Phase {
    Stock,
    V1Active,
    V2Active,
    Repriced,
    V1Closed,
    V2Stopped,
    V2Resumed,
}

impl Phase {
    pub(super) const ALL: [Self; 7] = [
        Self::Stock,
        Self::V1Active,
        Self::V2Active,
        Self::Repriced,
        Self::V1Closed,
        Self::V2Stopped,
        Self::V2Resumed,
    ];

    pub(super) fn runs(self, code: Code) -> bool {
        match code {
            Code::Evm => true,
            Code::V1 => self >= Self::V1Active,
            Code::V2 => self >= Self::V2Active && self != Self::V2Stopped,
        }
    }

    pub(super) fn deploys(self, code: Code) -> bool {
        self.runs(code) && (code != Code::V1 || self < Self::V1Closed)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Timeline {
    blocks_per_phase: u64,
}

impl Timeline {
    pub(super) fn with_phases_of(blocks_per_phase: u64) -> Self {
        Self { blocks_per_phase }
    }

    pub(super) fn schedule(self) -> Value {
        let block = |phase| self.start_of(phase).number;
        let timestamp = |phase| self.start_of(phase).timestamp;
        let prices = json!({
            "arithmetic": 9, "multiply": 14, "divide": 96, "load": 17, "store": 15, "branch": 23,
            "indirectJump": 90,
            "memoryRate": [[2, 100], [16, 150], [1024, 800]],
            "codeRate": [[256, 100], [4096, 250]],
            "interpretingPercent": 400, "fundPerPage": 2500,
            "syscall": 80, "entry": 400, "newCodePage": 4000, "freeCodePages": 6,
            "loadGasPerKib": 40, "memoryPage": 320,
        });
        json!([
            { "block": block(Phase::V1Active), "version": 1, "action": "activate" },
            { "block": block(Phase::V2Active), "version": 2, "action": "activate" },
            { "timestamp": timestamp(Phase::Repriced), "version": 2, "action": "reprice", "prices": prices },
            { "timestamp": timestamp(Phase::V1Closed), "version": 1, "action": "close" },
            { "timestamp": timestamp(Phase::V2Stopped), "version": 2, "action": "stop" },
            { "timestamp": timestamp(Phase::V2Resumed), "version": 2, "action": "resume" },
        ])
    }

    pub(super) fn phase_at(self, time: Time) -> Phase {
        let has_begun = |&phase: &Phase| match phase <= Phase::V2Active {
            true => time.number >= self.start_of(phase).number,
            false => time.timestamp >= self.start_of(phase).timestamp,
        };
        Phase::ALL.into_iter().rfind(has_begun).unwrap()
    }

    /// Whether a block may be the first or the last of its phase.
    pub(super) fn is_at_boundary(self, time: Time) -> bool {
        let [.., longest] = INTERVALS;
        let before = Time {
            number: time.number - 1,
            timestamp: time.timestamp - longest,
        };
        let after = Time {
            number: time.number + 1,
            timestamp: time.timestamp + longest,
        };
        self.phase_at(before) != self.phase_at(after)
    }

    /// About half-way through a phase.
    pub(super) fn middle_of(self, phase: Phase) -> u64 {
        self.start_of(phase).number + self.blocks_per_phase / 2
    }

    pub(super) fn last_block(self) -> u64 {
        self.start_of(Phase::V2Resumed).number + self.blocks_per_phase
    }

    fn start_of(self, phase: Phase) -> Time {
        let (blocks, [_, average, _]) = (phase as u64 * self.blocks_per_phase, INTERVALS);
        Time {
            number: GENESIS.number + blocks,
            timestamp: GENESIS.timestamp + blocks * average,
        }
    }
}
