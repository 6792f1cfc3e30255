//! Counts the steps that revert, since an invariant holds easily on a chain that never changes.

use std::collections::BTreeMap;
use std::fmt;
use std::io::{self, Write};

use crate::Error;

/// A test passes only if one step in this many succeeds.
const STEPS_PER_SUCCESS: u64 = 10;

/// By function or action.
#[derive(Default)]
pub(super) struct Tally(BTreeMap<String, Counts>);

#[derive(Default)]
struct Counts {
    succeeded: u64,
    reverted: u64,
    first_failure: Option<String>,
}

impl Tally {
    pub(super) fn count(&mut self, name: String, outcome: &Result<(), Error>) {
        let counts = self.0.entry(name).or_default();
        match outcome {
            Ok(()) => counts.succeeded += 1,
            Err(error) => {
                counts.reverted += 1;
                counts.first_failure.get_or_insert_with(|| error.summary());
            }
        }
    }

    /// For a test in which the invariant has held.
    pub(super) fn verdict(self) -> Result<(), Error> {
        let succeeded: u64 = self.0.values().map(|it| it.succeeded).sum();
        let steps = succeeded + self.0.values().map(|it| it.reverted).sum::<u64>();
        if succeeded == 0 || succeeded * STEPS_PER_SUCCESS < steps {
            return Err(Error::Inconclusive(format!(
                "only {succeeded} of {steps} calls succeeded, which shows little of the \
                 invariant\n\n{self}\n\nhelp: name `senders` that may make these calls, `skip` \
                 some, or choose their arguments with `call`"
            )));
        }
        println!("{self}");
        for (name, counts) in self.0.iter().filter(|(_, it)| it.succeeded == 0) {
            let calls = counts.reverted;
            // The harness would hide an `eprintln!` of a test that passes.
            let _ = writeln!(
                io::stderr(),
                "warning: in an invariant test, all {calls} calls of {name} reverted"
            );
        }
        Ok(())
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Succeeded  Reverted  Call")?;
        for (name, counts) in &self.0 {
            write!(
                f,
                "\n{:>9}{:>10}  {name}",
                counts.succeeded, counts.reverted
            )?;
            if let Some(failure) = &counts.first_failure {
                write!(f, "\n{:23}first, {failure}", "")?;
            }
        }
        Ok(())
    }
}
