//! One entry of a schedule.

use alloc::boxed::Box;
use core::fmt;

use eth_riscv_vm::{Prices, Version};
use revm::context::Block;

/// Something that happens to one version of R55 code, from one block on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The first block that it applies to.
    pub from: Moment,
    /// The version that it is about.
    pub version: Version,
    /// What happens.
    pub action: Action,
}

impl Change {
    /// A change with these fields.
    pub fn new(from: Moment, version: Version, action: Action) -> Self {
        Self {
            from,
            version,
            action,
        }
    }
}

/// A point in a chain's life, named as Ethereum names its forks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Moment {
    /// The block with this number.
    Block(u64),
    /// The first block whose timestamp is at least this, in seconds since 1970.
    Timestamp(u64),
}

impl Moment {
    pub(super) fn is_reached_by(self, time: BlockTime) -> bool {
        match self {
            Self::Block(number) => time.number >= number,
            Self::Timestamp(timestamp) => time.timestamp >= timestamp,
        }
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Block(number) => write!(f, "block {number}"),
            Self::Timestamp(timestamp) => write!(f, "timestamp {timestamp}"),
        }
    }
}

/// What a [`Change`] does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// Code of the version runs, and may be deployed.
    Activate,
    /// No more may be deployed, by a transaction or by a contract. What is deployed still runs.
    Close,
    /// Undoes `Close`.
    Reopen,
    /// For an emergency: every call of such code halts, and none may be deployed. Its storage and
    /// its balance stay, out of everyone's reach.
    Stop,
    /// Undoes `Stop`. A version that was also closed stays closed.
    Resume,
    /// The version's own prices apply, but for those in this table. It replaces any earlier table.
    Reprice(Box<Prices>),
}

/// The number and the timestamp of a block.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct BlockTime {
    pub(super) number: u64,
    pub(super) timestamp: u64,
}

impl BlockTime {
    #[inline]
    pub(crate) fn of(block: &impl Block) -> Self {
        Self {
            number: block.number().saturating_to(),
            timestamp: block.timestamp().saturating_to(),
        }
    }
}
