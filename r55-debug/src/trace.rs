//! The tree of a transaction's calls.

use std::fmt;

use r55::revm::primitives::{Address, U256};
use serde::{Serialize, Serializer};

use crate::text::abridged;
use crate::{Backtrace, Decoded, Outcome};

const MOST_SHOWN_LINES: usize = 1_000;

/// What a transaction did, across both VMs. It displays as a tree, and serialises as a list.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    /// In the order that they began. The first is the transaction's own.
    pub(crate) calls: Vec<Call>,
    /// Of the frames that panicked or halted, in the order that they did.
    pub backtraces: Vec<Backtrace>,
    pub(crate) lines: Vec<Line>,
}

impl Trace {
    /// Why the transaction's own frame halted, if it did.
    pub fn halt(&self) -> Option<Outcome> {
        let outcome = self.calls.first().map(|call| call.outcome.clone());
        outcome.filter(|outcome| matches!(outcome, Outcome::Halted { .. }))
    }

    /// The transaction's own function and arguments.
    pub fn first_call(&self) -> Option<&Decoded> {
        self.calls.first().map(|call| &call.function)
    }

    /// Whether a call went to the contract with this name.
    pub fn runs(&self, contract: &str) -> bool {
        (self.calls.iter()).any(|call| call.contract.as_deref() == Some(contract))
    }
}

impl Serialize for Trace {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        self.calls.serialize(to)
    }
}

/// One call or creation.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Call {
    pub(crate) depth: usize,
    pub(crate) kind: &'static str,
    pub(crate) vm: &'static str,
    /// Where its code is, unless it is a creation that failed.
    pub(crate) address: Option<Address>,
    pub(crate) contract: Option<String>,
    pub(crate) function: Decoded,
    #[serde(serialize_with = "decimal")]
    pub(crate) value: U256,
    /// With the calls that it made.
    pub(crate) gas_used: u64,
    #[serde(flatten)]
    pub(crate) outcome: Outcome,
    /// Why it reverted with no data, if a typed call of its own is to blame.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) cause: Option<String>,
    pub(crate) events: Vec<Decoded>,
}

impl Call {
    pub(crate) fn callee(&self) -> String {
        match (&self.contract, self.address.map(|it| it.to_string())) {
            (Some(name), Some(address)) if self.vm != "precompile" => {
                format!("{name}@{}", &address[..8])
            }
            (Some(name), _) => name.clone(),
            (None, address) => address.unwrap_or_else(|| "unknown".into()),
        }
    }

    /// How it ended, in words.
    pub(crate) fn ending(&self) -> String {
        match &self.cause {
            Some(cause) => format!("reverted, since {cause}"),
            None => self.outcome.to_string(),
        }
    }
}

fn decimal<S: Serializer>(number: &U256, to: S) -> Result<S::Ok, S::Error> {
    to.collect_str(number)
}

/// Each starts with the index of its call.
#[derive(Clone, Debug)]
pub(crate) enum Line {
    Start(usize),
    Event(usize, usize),
    SelfDestruct(usize, Address, U256),
    End(usize),
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{} [{}", self.callee(), self.function, self.vm)?;
        if !matches!(self.kind, "call" | "create") {
            write!(f, ", {}", self.kind)?;
        }
        if !self.value.is_zero() {
            write!(f, ", {} wei", self.value)?;
        }
        write!(f, ", {} gas]", self.gas_used)
    }
}

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let below = |index: usize| "│  ".repeat(self.calls[index].depth);
        let lines = self.lines.iter().map(|line| match *line {
            Line::Start(index) => match self.calls[index].depth {
                0 => self.calls[index].to_string(),
                depth => format!("{}├─ {}", "│  ".repeat(depth - 1), self.calls[index]),
            },
            Line::Event(index, event) => {
                format!(
                    "{}├─ emit {}",
                    below(index),
                    self.calls[index].events[event]
                )
            }
            Line::SelfDestruct(index, heir, wei) => {
                format!("{}├─ selfdestruct, {wei} wei to {heir}", below(index))
            }
            Line::End(index) => format!("{}└─ {}", below(index), self.calls[index].ending()),
        });
        f.write_str(&abridged(lines.collect(), MOST_SHOWN_LINES, "lines").join("\n"))
    }
}
