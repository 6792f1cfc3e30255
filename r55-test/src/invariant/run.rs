//! Runs sequences, and shortens and reports the one that breaks the invariant.

use std::cell::RefCell;

use proptest::strategy::Strategy;
use proptest::test_runner::TestCaseResult;

use super::{step::Step, tally::Tally};
use crate::search::Search;
use crate::{ChainOf, Error};

/// What makes a sequence fail.
pub(super) struct Rules<'a, Number> {
    pub(super) invariant: &'a dyn Fn(&mut ChainOf<Number>) -> TestCaseResult,
    pub(super) fails_on_revert: bool,
}

impl<Number> Rules<'_, Number> {
    pub(super) fn test(
        &self,
        chain: &mut ChainOf<Number>,
        sequences: &impl Strategy<Value = Vec<Step<Number>>>,
        runs: u32,
    ) -> Result<(), Error> {
        let (search, tally) = (Search::new(chain, runs), RefCell::new(Tally::default()));
        let found = search.counterexample(sequences, |chain, steps| {
            self.follow(chain, &steps, |chain, step| {
                let (name, outcome) = (step.name_and_text(chain).0, step.take(chain));
                tally.borrow_mut().count(name, &outcome);
                outcome
            })
        })?;
        match found {
            Some(steps) => Err(self.report(&search, &self.shortened(&search, &steps))),
            None => tally.into_inner().verdict(),
        }
    }

    /// Proptest drops steps only before it shrinks their arguments, which may leave more to drop.
    fn shortened<'s>(
        &self,
        search: &Search<'_, Number>,
        steps: &'s [Step<Number>],
    ) -> Vec<&'s Step<Number>> {
        let follow = |chain: &mut ChainOf<Number>, steps: Vec<&Step<Number>>| {
            self.follow(chain, steps, |chain, step| step.take(chain))
        };
        let mut steps = Vec::from_iter(steps);
        loop {
            let without = |index: usize| [&steps[..index], &steps[index + 1..]].concat();
            let mut shorter = (0..steps.len()).map(without);
            match shorter.find(|steps| search.fails(steps.clone(), follow)) {
                Some(shorter) => steps = shorter,
                None => return steps,
            }
        }
    }

    fn report(&self, search: &Search<'_, Number>, steps: &[&Step<Number>]) -> Error {
        let mut case = String::from(match steps {
            [] => "the invariant fails before any call",
            _ => "the invariant fails after this sequence:\n",
        });
        let mut number = 0;
        let why = search.explain(|chain| {
            self.follow(chain, steps.iter().copied(), |chain, step| {
                number += 1;
                case += &format!("\n{number:>4}. {}", step.name_and_text(chain).1);
                step.take(chain).inspect_err(|_| case += ", which reverts")
            })
        });
        search.falsified(&case, &why)
    }

    fn follow<'s>(
        &self,
        chain: &mut ChainOf<Number>,
        steps: impl IntoIterator<Item = &'s Step<Number>>,
        mut take: impl FnMut(&mut ChainOf<Number>, &Step<Number>) -> Result<(), Error>,
    ) -> TestCaseResult
    where
        Number: 's,
    {
        self.check(chain)?;
        for step in steps {
            match take(chain, step) {
                Ok(()) => self.check(chain)?,
                Err(error) if self.fails_on_revert => return Err(error.into()),
                Err(_) => {}
            }
        }
        Ok(())
    }

    fn check(&self, chain: &mut ChainOf<Number>) -> TestCaseResult {
        let (before, sender) = (chain.snapshot(), chain.sender());
        (self.invariant)(chain)?;
        chain.restore(&before);
        chain.set_sender(sender);
        Ok(())
    }
}
