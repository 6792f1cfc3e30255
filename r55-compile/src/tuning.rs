//! How much size a contract gives up for speed.
//!
//! A package that sets `opt-level` gets exactly that. For any other, the builder makes small code
//! first. If that shows a contract to [compute](crate::survey), it starts again
//! from the top of [`LADDER`], and steps down until the contract fits on a chain.

use serde_json::{Value, json};

use crate::workspace::OptLevel;

/// What the compiler is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tuning {
    pub(crate) level: OptLevel,
    /// Options for LLVM.
    pub(crate) llvm: &'static [&'static str],
    /// Its place in [`LADDER`], unless the package asked for it.
    step: Option<usize>,
}

/// The builder's own choices, fastest first.
const LADDER: [(&str, &[&str]); 5] = [
    ("3", &[]),
    ("3", &["-inline-threshold=100", "-inlinehint-threshold=100"]),
    ("2", &["-inline-threshold=25", "-inlinehint-threshold=50"]),
    ("s", &[]),
    ("z", &[]),
];

impl Tuning {
    pub(crate) const FASTEST: Self = Self::at(0);
    /// For a contract that does not compute.
    pub(crate) const SMALL: Self = Self::at(LADDER.len() - 2);

    const fn at(step: usize) -> Self {
        Self {
            level: OptLevel(LADDER[step].0),
            llvm: LADDER[step].1,
            step: Some(step),
        }
    }

    /// What a package with this `opt-level` is built with first.
    pub(crate) fn first(level: Option<OptLevel>) -> Self {
        level.map_or(Self::SMALL, |level| Self {
            level,
            llvm: &[],
            step: None,
        })
    }

    /// The next to try, if the choice is the builder's and there is one left.
    pub(crate) fn smaller(self) -> Option<Self> {
        let next = self.step? + 1;
        (next < LADDER.len()).then(|| Self::at(next))
    }

    /// Whether the builder chose it for speed.
    pub(crate) fn is_for_speed(self) -> bool {
        self.step.is_some() && self.step < Self::SMALL.step
    }

    /// A number that tells apart the tunings of one level.
    pub(crate) fn variant(self) -> usize {
        match self.step {
            Some(step) if !self.llvm.is_empty() => step + 1,
            _ => 0,
        }
    }

    /// Its fields in an artifact's `compiler`.
    pub(crate) fn record(self, compiler: &mut Value) {
        compiler["optLevel"] = json!(self.level.0);
        compiler["optLevelChosenBy"] = json!(self.step.map_or("package", |_| "builder"));
        compiler["llvmArgs"] = json!(self.llvm);
    }
}

impl std::fmt::Display for Tuning {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "opt-level {}", self.level.0)?;
        self.llvm
            .iter()
            .try_for_each(|option| write!(f, " {option}"))
    }
}
