//! Invariant tests: random sequences of calls, after each of which something must hold.

mod functions;
mod run;
mod step;
mod tally;

use std::fmt::{self, Debug};
use std::rc::Rc;

use eth_riscv_runtime::primitives::{Address, U256, uint};
use proptest::sample::select;
use proptest::strategy::{BoxedStrategy, Strategy, Union};
use proptest::test_runner::TestCaseResult;

use self::run::Rules;
use self::step::{Move, Step};
use crate::{AnyCall, ChainOf, Error};

/// A million ether, for a sender that has none.
const ALLOWANCE: U256 = uint!(1_000_000_000_000_000_000_000_000_U256);

/// An invariant test in the making, from [`ChainOf::invariant`].
#[must_use = "nothing is tested until `.check(…)`"]
pub struct Invariant<'a, Number> {
    chain: &'a mut ChainOf<Number>,
    senders: Vec<Address>,
    contracts: Vec<Address>,
    skipped: Vec<String>,
    moves: Vec<BoxedStrategy<Move<Number>>>,
    runs: u32,
    depth: usize,
    fails_on_revert: bool,
}

impl<Number: 'static> ChainOf<Number> {
    /// Starts an invariant test. Each run begins from the chain as it is now, and it is left so.
    pub fn invariant(&mut self) -> Invariant<'_, Number> {
        Invariant {
            senders: vec![self.sender()],
            chain: self,
            contracts: Vec::new(),
            skipped: Vec::new(),
            moves: Vec::new(),
            runs: 64,
            depth: 50,
            fails_on_revert: false,
        }
    }
}

impl<Number: 'static> Invariant<'_, Number> {
    /// Who makes the calls, in place of the chain's sender. One with no ether gets a million.
    pub fn senders(mut self, senders: impl IntoIterator<Item = Address>) -> Self {
        self.senders = senders.into_iter().collect();
        self
    }

    /// Calls each function that writes in this contract's ABI, with random arguments.
    ///
    /// Most addresses are those of the senders and the contracts. A payable function gets ether.
    pub fn contract(mut self, address: Address) -> Self {
        self.contracts.push(address);
        self
    }

    /// Leaves out the [`contract`](Self::contract)s' functions that have this name in the ABI.
    pub fn skip(mut self, function: &str) -> Self {
        self.skipped.push(function.to_owned());
        self
    }

    /// Makes a call with arguments of your choice, as in
    /// `.call(between(1, 9), move |amount| counter.add(amount))`.
    pub fn call<S: Strategy + 'static, C: AnyCall>(
        mut self,
        inputs: S,
        call: impl Fn(S::Value) -> C + 'static,
    ) -> Self {
        let moves = inputs.prop_map(move |input| {
            let call = call(input).into_parts();
            Move::Call {
                to: call.to,
                calldata: call.calldata,
                value: call.value,
                gas: call.gas,
            }
        });
        self.moves.push(moves.boxed());
        self
    }

    /// Does anything else as a step, such as moving time, or an approval and then a deposit.
    ///
    /// An `Err` counts as a revert, and undoes the step. A panic fails the test.
    pub fn action<S: Strategy<Value: Clone> + 'static>(
        mut self,
        name: &str,
        inputs: S,
        action: impl Fn(&mut ChainOf<Number>, S::Value) -> Result<(), Error> + 'static,
    ) -> Self {
        let (name, action) = (name.to_owned(), Rc::new(action));
        let moves = inputs.prop_map(move |input| {
            let action = action.clone();
            Move::Action {
                name: name.clone(),
                input: format!("{input:?}"),
                run: Rc::new(move |chain| action(chain, input.clone())),
            }
        });
        self.moves.push(moves.boxed());
        self
    }

    /// How many sequences to try. The default is 64, and `PROPTEST_CASES` goes before either.
    pub fn runs(mut self, runs: u32) -> Self {
        self.runs = runs;
        self
    }

    /// The most steps in a sequence. The default is 50.
    pub fn depth(mut self, depth: usize) -> Self {
        self.depth = depth;
        self
    }

    /// Makes a step that reverts a failure.
    pub fn fail_on_revert(mut self) -> Self {
        self.fails_on_revert = true;
        self
    }

    /// Runs the test. `invariant` must neither panic nor return `Err`, at the start and after each
    /// step. What it changes is undone.
    ///
    /// # Errors
    /// [`Error::Falsified`], with a short sequence that breaks the invariant and the command that
    /// finds it again. [`Error::Inconclusive`] if fewer than one step in ten succeeds, if there is
    /// no sender or nothing to call, if a `contract` has no known ABI, or if `skip` names no
    /// function.
    pub fn check(
        self,
        invariant: impl Fn(&mut ChainOf<Number>) -> TestCaseResult,
    ) -> Result<(), Error> {
        let actors = [&self.senders[..], &self.contracts].concat();
        let mut moves = functions::calls(self.chain, &self.contracts, &self.skipped, &actors)?;
        moves.extend(self.moves);
        let lack = if moves.is_empty() {
            Some("nothing to call: give it a `contract` that writes, a `call` or an `action`")
        } else if self.senders.is_empty() {
            Some("no senders")
        } else {
            (self.depth == 0).then_some("a depth of 0")
        };
        if let Some(lack) = lack {
            let message = format!("the invariant test has {lack}");
            return Err(Error::Inconclusive(message));
        }

        let steps = (select(self.senders.clone()), Union::new(moves));
        let steps = steps.prop_map(|(sender, what)| Step { sender, what });
        let rules = Rules {
            invariant: &invariant,
            fails_on_revert: self.fails_on_revert,
        };
        let unfunded = self.chain.snapshot();
        for &sender in &self.senders {
            if self.chain.inner.balance(sender).is_zero() {
                self.chain.inner.set_balance(sender, ALLOWANCE);
            }
        }
        // Proptest shrinks from the front, but a step can shrink only after those that rely on it.
        let backwards = proptest::collection::vec(steps, 1..=self.depth);
        let sequences = backwards.prop_map(|steps| steps.into_iter().rev().collect());
        let outcome = rules.test(self.chain, &sequences, self.runs);
        self.chain.restore(&unfunded);
        outcome
    }
}

impl<Number> Debug for Invariant<'_, Number> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Invariant")
            .field("senders", &self.senders)
            .field("contracts", &self.contracts)
            .finish_non_exhaustive()
    }
}
