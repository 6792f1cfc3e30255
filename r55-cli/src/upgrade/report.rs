//! What a comparison finds.

use std::collections::BTreeSet;
use std::fmt;

use serde::Serialize;

use super::layout::Variable;

#[derive(Default)]
pub(crate) struct Report {
    /// How many of the old variables were looked for.
    pub(crate) compared: usize,
    pub(crate) problems: Vec<Problem>,
    /// Namespaces that an artifact may have, and does not show.
    pub(crate) unread: BTreeSet<String>,
    /// Whatever else the two artifacts leave open.
    pub(crate) unknowable: BTreeSet<String>,
}

#[derive(Serialize)]
pub(crate) struct Problem {
    kind: Kind,
    #[serde(flatten)]
    subject: Subject,
    pub(crate) message: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Kind {
    Swapped,
    Moved,
    Removed,
    Renamed,
    Retyped,
    Resized,
    Overlaps,
}

/// A variable, or a part of one such as `stakes[key].amount`.
#[derive(Clone, Serialize)]
pub(super) struct Subject {
    variable: String,
    namespace: Option<String>,
}

impl Subject {
    /// A state variable, or a field of `parent`.
    pub(super) fn of(variable: &Variable, parent: Option<&Self>) -> Self {
        match parent {
            Some(parent) => parent.part(&format!(".{}", variable.name)),
            None => Self {
                variable: variable.name.clone(),
                namespace: variable.namespace.as_ref().map(|it| it.label.clone()),
            },
        }
    }

    pub(super) fn part(&self, suffix: &str) -> Self {
        Self {
            variable: self.variable.clone() + suffix,
            namespace: self.namespace.clone(),
        }
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "`{}`", self.variable)?;
        // A variable at a chosen slot is its own namespace.
        match self.namespace.as_ref().filter(|it| **it != self.variable) {
            Some(namespace) => write!(out, " in `{namespace}`"),
            None => Ok(()),
        }
    }
}

impl Report {
    /// `what` completes a sentence about the subject.
    pub(super) fn refuse(&mut self, kind: Kind, subject: &Subject, what: fmt::Arguments<'_>) {
        let (subject, message) = (subject.clone(), format!("{subject} {what}"));
        self.problems.push(Problem {
            kind,
            subject,
            message,
        });
    }
}
