//! Explains a `CallError` that was passed up with no data.
//!
//! Nothing on chain tells its kinds apart, and the revert may be far from the `?`. So each frame's
//! latest call is noted, with where it was made, and is taken to be the one that failed.

use r55::revm::primitives::Address;

use crate::Outcome;
use crate::call_stack::Place;
use crate::symbols::Symbols;
use crate::trace::Call;

/// The function of the SDK that every typed call goes through.
const TYPED_CALL: &str = "eth_riscv_runtime::call::typed::exchange";

const CHECK_ADDRESS: &str = "check the address, and that the contract is deployed before the call";
const CHECK_RESULT: &str = "declare the result that the callee has, or use `.optional()` if it \
                            may answer with nothing";

pub(crate) struct LatestCall {
    /// Where it was made.
    pub(crate) places: Vec<Place>,
    pub(crate) callee: Callee,
}

pub(crate) enum Callee {
    /// A typed call found no code here.
    Absent(Address),
    /// The call with this index in the trace.
    Called(usize),
}

impl LatestCall {
    /// Whether it can be why its frame reverted with no data at these places.
    pub(crate) fn explains(&self, places: &[Place], calls: &[Call], symbols: &Symbols) -> bool {
        let can_have_failed = match self.callee {
            Callee::Absent(_) => true,
            Callee::Called(index) => match &calls[index].outcome {
                Outcome::Returned { .. } => is_typed_call(&self.places, symbols),
                Outcome::Reverted { data, .. } => data.is_empty(),
                Outcome::Halted { .. } => true,
            },
        };
        // Of the SDK's errors, only a `CallError` can have no data.
        can_have_failed && is_within(places, symbols, |it| it.contains("::ContractError"))
    }

    /// The failure in words, and its remedy. A callee that failed has said why itself.
    pub(crate) fn cause(&self, calls: &[Call]) -> Option<(String, &'static str)> {
        match self.callee {
            Callee::Absent(address) => {
                Some((format!("there is no contract at {address}"), CHECK_ADDRESS))
            }
            Callee::Called(index) => {
                let call = &calls[index];
                let (callee, function) = (call.callee(), &call.function.name);
                let cause = format!("the answer of {callee}.{function} does not decode");
                matches!(call.outcome, Outcome::Returned { .. }).then_some((cause, CHECK_RESULT))
            }
        }
    }
}

pub(crate) fn is_typed_call(places: &[Place], symbols: &Symbols) -> bool {
    is_within(places, symbols, |it| it.starts_with(TYPED_CALL))
}

fn is_within(places: &[Place], symbols: &Symbols, is_it: impl Fn(&str) -> bool) -> bool {
    let addresses = places.iter().flat_map(|place| [place.entry, place.pc]);
    (addresses.filter_map(|address| symbols.function(address))).any(is_it)
}
