//! What property tests and invariant tests share: trying cases, each from the same state.

use std::cell::RefCell;
use std::fmt::Debug;
use std::hash::{BuildHasher, RandomState};
use std::panic::{self, AssertUnwindSafe};
use std::{env, thread};

use eth_riscv_runtime::primitives::Address;
use proptest::strategy::{Just, Strategy};
use proptest::test_runner::{
    Config, RngSeed, TestCaseError, TestCaseResult, TestError, TestRunner, contextualize_config,
};

use crate::{ChainOf, Error, Snapshot};

/// Bisecting one `U256` takes up to 256 steps.
const MOST_SHRINKING_STEPS: u32 = 8192;

/// A search for a case that fails. Dropping it puts the chain back as it was.
pub(crate) struct Search<'a, Number> {
    chain: RefCell<&'a mut ChainOf<Number>>,
    start: Snapshot,
    sender: Address,
    was_quiet: bool,
    config: Config,
}

impl<'a, Number> Search<'a, Number> {
    /// Proptest's environment variables go before `cases`.
    pub(crate) fn new(chain: &'a mut ChainOf<Number>, cases: u32) -> Self {
        let config = contextualize_config(Config {
            cases,
            rng_seed: RngSeed::Fixed(RandomState::new().hash_one(())),
            max_shrink_iters: MOST_SHRINKING_STEPS,
            failure_persistence: None,
            ..Config::default()
        });
        let was_quiet = chain.history.borrow().is_quiet;
        Self {
            start: chain.snapshot(),
            sender: chain.sender(),
            chain: RefCell::new(chain),
            was_quiet,
            config,
        }
    }

    /// The smallest case that fails, if any does.
    pub(crate) fn counterexample<S: Strategy>(
        &self,
        cases: &S,
        test: impl Fn(&mut ChainOf<Number>, S::Value) -> TestCaseResult,
    ) -> Result<Option<S::Value>, Error> {
        let mut runner = TestRunner::new(self.config.clone());
        match runner.run(cases, |case| self.attempt(true, |chain| test(chain, case))) {
            Ok(()) => Ok(None),
            Err(TestError::Fail(_, case)) => Ok(Some(case)),
            Err(TestError::Abort(reason)) => Err(Error::Inconclusive(format!(
                "too few cases were usable: {reason}\n\
                 help: draw only what the test assumes, as with `between`"
            ))),
        }
    }

    /// Whether this case fails. It prints nothing.
    pub(crate) fn fails<T: Clone + Debug>(
        &self,
        case: T,
        test: impl Fn(&mut ChainOf<Number>, T) -> TestCaseResult,
    ) -> bool {
        let mut runner = TestRunner::new(self.config.clone());
        let test = |case| self.attempt(true, |chain| test(chain, case));
        runner.run_one(Just(case), test).is_err()
    }

    /// Runs the case that failed once more, with its prints and traces, and says why it fails.
    pub(crate) fn explain(
        &self,
        test: impl FnOnce(&mut ChainOf<Number>) -> TestCaseResult,
    ) -> String {
        match panic::catch_unwind(AssertUnwindSafe(|| self.attempt(false, test))) {
            Ok(Ok(())) => {
                "It passed when it was run again, so it depends on more than the chain.".into()
            }
            Ok(Err(TestCaseError::Fail(why) | TestCaseError::Reject(why))) => why.to_string(),
            Err(panic) => {
                let text = panic.downcast_ref::<String>().map(String::as_str);
                let text = text.or(panic.downcast_ref::<&str>().copied());
                text.unwrap_or("it panicked").to_owned()
            }
        }
    }

    /// The report of a failure, with the trace of the last that was sent, unless `why` has it.
    pub(crate) fn falsified(&self, case: &str, why: &str) -> Error {
        let chain = self.chain.borrow();
        let sent = chain.history.borrow().latest_sent.clone();
        let trace = sent.or(chain.trace()).filter(|it| !it.is_shown());
        let trace = trace.map(|trace| format!("The last transaction:\n\n{trace}\n\n"));
        let (trace, command) = (trace.unwrap_or_default(), self.command());
        Error::Falsified(format!(
            "{case}\n\n{why}\n\n{trace}To run it again: {command}"
        ))
    }

    fn command(&self) -> String {
        let mut command = format!("PROPTEST_RNG_SEED={}", self.config.rng_seed);
        if env::var_os("PROPTEST_CASES").is_some() {
            command += &format!(" PROPTEST_CASES={}", self.config.cases);
        }
        // The harness names each test's thread after it.
        match thread::current().name().filter(|name| *name != "main") {
            Some(test) => format!("{command} cargo test {test}"),
            None => format!("{command} cargo test"),
        }
    }

    fn attempt<T>(&self, is_quiet: bool, test: impl FnOnce(&mut ChainOf<Number>) -> T) -> T {
        let mut chain = self.chain.borrow_mut();
        chain.restore(&self.start);
        chain.set_sender(self.sender);
        chain.history.borrow_mut().restart(is_quiet);
        test(&mut chain)
    }
}

impl<Number> Drop for Search<'_, Number> {
    fn drop(&mut self) {
        self.attempt(self.was_quiet, |_| ());
    }
}
