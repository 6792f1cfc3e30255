//! How a typed call encodes its calldata and decodes its return data.

use super::return_data::decode_latest;
use crate::abi::{self, Decode, Encode};

/// The arguments of a call whose result is `R`. Outside this crate, it cannot be named.
pub trait Message<R> {
    /// Whether an answer of no bytes is the only one expected.
    const NO_RESULT: bool;

    /// Lends the calldata to `body`.
    fn with_calldata<T>(&self, selector: u32, body: impl FnOnce(&[u8]) -> T) -> T;

    /// Decodes the latest answer, of `size` bytes.
    fn answer(size: usize) -> Option<R>;

    /// Decodes an answer that is at hand.
    fn decode(answer: &[u8]) -> Option<R>;
}

impl<A: Encode, R: Decode> Message<R> for A {
    const NO_RESULT: bool = R::TYPE.head_size() == 0;

    #[inline(always)]
    fn with_calldata<T>(&self, selector: u32, body: impl FnOnce(&[u8]) -> T) -> T {
        abi::with_encoded(Some(selector), self, body)
    }

    #[inline(always)]
    fn answer(size: usize) -> Option<R> {
        decode_latest(size)
    }

    fn decode(answer: &[u8]) -> Option<R> {
        abi::decode(answer)
    }
}

/// A message to which the callee may answer nothing.
pub struct Optional<A>(pub(super) A);

impl<A: Message<R>, R> Message<Option<R>> for Optional<A> {
    const NO_RESULT: bool = A::NO_RESULT;

    #[inline(always)]
    fn with_calldata<T>(&self, selector: u32, body: impl FnOnce(&[u8]) -> T) -> T {
        self.0.with_calldata(selector, body)
    }

    #[inline(always)]
    fn answer(size: usize) -> Option<Option<R>> {
        if size == 0 {
            Some(None)
        } else {
            A::answer(size).map(Some)
        }
    }

    fn decode(answer: &[u8]) -> Option<Option<R>> {
        match answer {
            [] => Some(None),
            _ => A::decode(answer).map(Some),
        }
    }
}
