//! The rules in force in one block, after all earlier changes of the schedule.

use alloc::sync::Arc;
use core::fmt;

use eth_riscv_vm::{Version, rules::Rules};

use super::{Action, Step};

/// What code of one version may do in a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It has not been activated. It neither runs nor may be deployed.
    Inactive,
    /// It runs, and may be deployed.
    Open,
    /// It runs, but no more may be deployed.
    Closed,
    /// It has been stopped. It neither runs nor may be deployed.
    Stopped,
}

impl Status {
    /// Whether deployed code runs.
    #[inline]
    pub fn runs(self) -> bool {
        matches!(self, Self::Open | Self::Closed)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Inactive => "not active",
            Self::Open => "open",
            Self::Closed => "closed to new deployments",
            Self::Stopped => "stopped",
        })
    }
}

#[derive(Default)]
pub(crate) struct InForce([Standing; Version::ALL.len()]);

#[derive(Default)]
pub(super) struct Standing {
    pub(super) is_active: bool,
    pub(super) is_closed: bool,
    pub(super) is_stopped: bool,
    repriced: Option<Arc<Rules>>,
}

impl InForce {
    pub(super) fn apply(&mut self, step: &Step) {
        let standing = &mut self.0[index_of(step.change.version)];
        match step.change.action {
            Action::Activate => standing.is_active = true,
            Action::Close => standing.is_closed = true,
            Action::Reopen => standing.is_closed = false,
            Action::Stop => standing.is_stopped = true,
            Action::Resume => standing.is_stopped = false,
            Action::Reprice(_) => standing.repriced.clone_from(&step.rules),
        }
    }

    #[inline]
    pub(super) fn standing(&self, version: Version) -> &Standing {
        &self.0[index_of(version)]
    }

    /// Whether any version has been activated.
    #[inline]
    pub(crate) fn has_begun(&self) -> bool {
        self.0.iter().any(|standing| standing.is_active)
    }

    #[inline]
    pub(crate) fn status(&self, version: Version) -> Status {
        match self.standing(version) {
            standing if !standing.is_active => Status::Inactive,
            standing if standing.is_stopped => Status::Stopped,
            standing if standing.is_closed => Status::Closed,
            _ => Status::Open,
        }
    }

    #[inline]
    pub(crate) fn rules(&self, version: Version) -> &Rules {
        let repriced = self.standing(version).repriced.as_deref();
        repriced.unwrap_or(version.rules())
    }
}

/// Versions are numbered from 1, with no gap.
#[inline]
fn index_of(version: Version) -> usize {
    version as usize - 1
}
