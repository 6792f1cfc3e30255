//! When each version of R55 code runs on a chain, and at what prices.
//!
//! A [`Schedule`] is a list of [`Change`]s, in the order in which they happen. It is a rule of
//! consensus, and belongs in the chain's genesis file:
//!
//! ```
//! use r55::{Schedule, Version, schedule::Status};
//!
//! let schedule: Schedule = serde_json::from_str(r#"[
//!     { "block": 1000, "version": 2, "action": "activate" },
//!     { "timestamp": 1800000000, "version": 2, "action": "reprice", "prices": { "divide": 96 } }
//! ]"#)?;
//! assert_eq!(schedule.status(Version::V2, 999, 0), Status::Inactive);
//! assert_eq!(schedule.status(Version::V2, 1000, 0), Status::Open);
//! # Ok::<(), serde_json::Error>(())
//! ```

mod change;
mod check;
mod in_force;
mod json;

use alloc::{sync::Arc, vec::Vec};
use core::fmt;

use eth_riscv_vm::{Version, rules::Rules};
use revm::primitives::B256;

pub(crate) use change::BlockTime;
pub use change::{Action, Change, Moment};
pub use check::{Cause, ScheduleError};
pub use eth_riscv_vm::{PriceError, Prices};
pub(crate) use in_force::InForce;
pub use in_force::Status;

/// The changes to R55's rules on one chain. Before the first of them, the EVM is stock revm.
///
/// It is checked when it is made or deserialised, so every value of this type makes sense.
#[derive(Clone, PartialEq, Eq)]
pub struct Schedule(Arc<[Step]>);

/// A change that has been checked.
struct Step {
    change: Change,
    /// The table that a repricing brings.
    rules: Option<Arc<Rules>>,
}

impl PartialEq for Step {
    fn eq(&self, other: &Self) -> bool {
        self.change == other.change
    }
}

impl Eq for Step {}

impl Schedule {
    /// A schedule of these changes. With none, R55 is never turned on.
    ///
    /// # Errors
    /// If they are out of order, if one cannot follow those before it, or if a price is out of range.
    pub fn new(changes: impl IntoIterator<Item = Change>) -> Result<Self, ScheduleError> {
        check::steps_of(changes).map(|steps| Self(steps.into()))
    }

    pub(crate) fn from_genesis(versions: &[Version]) -> Self {
        let activate = |&version| Change::new(Moment::Block(0), version, Action::Activate);
        Self::new(versions.iter().map(activate)).expect("the versions are distinct")
    }

    /// Its changes, in order.
    pub fn changes(&self) -> impl ExactSizeIterator<Item = &Change> {
        self.0.iter().map(|step| &step.change)
    }

    /// What code of a version may do in the block with this number and timestamp.
    pub fn status(&self, version: Version, number: u64, timestamp: u64) -> Status {
        let time = BlockTime { number, timestamp };
        self.in_force(time).status(version)
    }

    /// The Keccak-256 of the schedule's compact JSON, as this crate writes it. Neither the layout of
    /// a genesis file nor the order of a change's fields affects it.
    pub fn hash(&self) -> B256 {
        self.hash_at(u64::MAX, u64::MAX)
    }

    /// The same for the changes that are due in the block with this number and timestamp.
    ///
    /// A new schedule leaves a chain's past alone if this is the same as the old one's at the head.
    pub fn hash_at(&self, number: u64, timestamp: u64) -> B256 {
        let due = self.due(BlockTime { number, timestamp });
        json::hash(due.map(|step| &step.change))
    }

    pub(crate) fn in_force(&self, time: BlockTime) -> InForce {
        let mut in_force = InForce::default();
        self.due(time).for_each(|step| in_force.apply(step));
        in_force
    }

    /// A change does not wait for those before it, so that nothing can delay an emergency's stop.
    fn due(&self, time: BlockTime) -> impl Iterator<Item = &Step> {
        let steps = self.0.iter();
        steps.filter(move |step| step.change.from.is_reached_by(time))
    }
}

impl fmt::Debug for Schedule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let changes: Vec<_> = self.changes().collect();
        f.debug_tuple("Schedule").field(&changes).finish()
    }
}
