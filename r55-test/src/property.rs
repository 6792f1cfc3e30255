//! Property tests.

use proptest::strategy::Strategy;
use proptest::test_runner::TestCaseResult;

use crate::search::Search;
use crate::{ChainOf, Error};

const CASES: u32 = 256;

impl<Number> ChainOf<Number> {
    /// Runs `test` on 256 random inputs, each from the chain as it is now, and leaves it so.
    ///
    /// A panic or an `Err` fails the test, and `prop_assume!` skips an input.
    ///
    /// # Errors
    /// [`Error::Falsified`], with the smallest input that fails and the command that finds it
    /// again. [`Error::Inconclusive`] if too many inputs are skipped.
    pub fn for_all<S: Strategy>(
        &mut self,
        inputs: S,
        test: impl Fn(&mut Self, S::Value) -> TestCaseResult,
    ) -> Result<(), Error> {
        let search = Search::new(self, CASES);
        let Some(input) = search.counterexample(&inputs, &test)? else {
            return Ok(());
        };
        let case = format!("the property fails for {input:?}");
        let why = search.explain(|chain| test(chain, input));
        Err(search.falsified(&case, &why))
    }
}
