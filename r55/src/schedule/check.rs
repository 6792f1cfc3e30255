//! Validates a schedule.

use alloc::{sync::Arc, vec::Vec};

use eth_riscv_vm::{PriceError, Version, rules::Rules};

use super::{Action, Change, InForce, Moment, Step, json};

/// Why some changes are not a [`Schedule`](super::Schedule).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("change {} of the R55 schedule, for version {version} at {from}: {cause}", index + 1)]
#[non_exhaustive]
pub struct ScheduleError {
    /// The place in the list, from 0, of the first change that makes no sense.
    pub index: usize,
    /// That change's version.
    pub version: Version,
    /// When it would have applied.
    pub from: Moment,
    /// What is wrong with it.
    pub cause: Cause,
}

/// What is wrong with a change.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The change before it in the list is at this later moment.
    #[error(
        "it is listed after a change at {0}; list changes in the order that they happen, those by block before those by timestamp"
    )]
    OutOfOrder(Moment),
    /// No earlier change activates the version.
    #[error("no earlier change activates that version")]
    NotActive,
    /// The version is already as the change would make it: active, closed, open, stopped or running.
    #[error("that version is already {0}")]
    Already(&'static str),
    /// The change at this place in the list, from 0, would never apply.
    #[error("it undoes change {}, which is at the same moment", .0 + 1)]
    Undoes(usize),
    /// It is by timestamp, and undoes the change at this place, which is by block. Nothing says which
    /// of the two comes first.
    #[error("it undoes change {}, which is by block: name both by block, or both by timestamp", .0 + 1)]
    MixesMoments(usize),
    /// Its table has a price that cannot be used.
    #[error("{0}")]
    Prices(PriceError),
}

pub(super) fn steps_of(
    changes: impl IntoIterator<Item = Change>,
) -> Result<Vec<Step>, ScheduleError> {
    let (mut steps, mut in_force) = (Vec::new(), InForce::default());
    for (index, change) in changes.into_iter().enumerate() {
        let rules = check_order(&change, &steps)
            .and_then(|()| check_standing(&change, &in_force))
            .and_then(|()| rules_of(&change))
            .map_err(|cause| ScheduleError {
                index,
                version: change.version,
                from: change.from,
                cause,
            })?;
        let step = Step { change, rules };
        in_force.apply(&step);
        steps.push(step);
    }
    Ok(steps)
}

fn check_order(change: &Change, earlier: &[Step]) -> Result<(), Cause> {
    // Every block sorts before every timestamp, as among Ethereum's forks.
    if let Some(last) = earlier.last()
        && last.change.from > change.from
    {
        return Err(Cause::OutOfOrder(last.change.from));
    }
    let undone = earlier
        .iter()
        .rposition(|step| undoes(change, &step.change));
    let Some(index) = undone else {
        return Ok(());
    };
    match (earlier[index].change.from, change.from) {
        (before, now) if before == now => Err(Cause::Undoes(index)),
        // Only genesis is sure to come before a timestamp.
        (Moment::Block(1..), Moment::Timestamp(_)) => Err(Cause::MixesMoments(index)),
        _ => Ok(()),
    }
}

fn undoes(change: &Change, other: &Change) -> bool {
    use Action::{Close, Reopen, Reprice, Resume, Stop};
    change.version == other.version
        && matches!(
            (&change.action, &other.action),
            (Close, Reopen)
                | (Reopen, Close)
                | (Stop, Resume)
                | (Resume, Stop)
                | (Reprice(_), Reprice(_))
        )
}

fn check_standing(change: &Change, in_force: &InForce) -> Result<(), Cause> {
    let standing = in_force.standing(change.version);
    match change.action {
        Action::Activate if standing.is_active => Err(Cause::Already("active")),
        Action::Activate => Ok(()),
        _ if !standing.is_active => Err(Cause::NotActive),
        Action::Close if standing.is_closed => Err(Cause::Already("closed")),
        Action::Reopen if !standing.is_closed => Err(Cause::Already("open")),
        Action::Stop if standing.is_stopped => Err(Cause::Already("stopped")),
        Action::Resume if !standing.is_stopped => Err(Cause::Already("running")),
        _ => Ok(()),
    }
}

fn rules_of(change: &Change) -> Result<Option<Arc<Rules>>, Cause> {
    let Action::Reprice(prices) = &change.action else {
        return Ok(None);
    };
    // By content, since EVMs with different schedules may share a cache.
    let hash = json::hash([change]);
    let id = u128::from_be_bytes(hash.as_chunks().0[0]);
    let rules = prices.applied_to(change.version.rules(), id);
    Ok(Some(Arc::new(rules.map_err(Cause::Prices)?)))
}
