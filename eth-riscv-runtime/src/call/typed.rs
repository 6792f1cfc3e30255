//! Calls whose arguments and result have types.

use core::marker::PhantomData;

use alloy_primitives::{Address, U256};

use super::message::{Message, Optional};
use super::off_chain::{AnyCall, CallParts};
use super::{CallError, NonPayable, Payable, RawCall, View};
use crate::env::{Data, code_size};
use crate::storage::Storage;
use crate::sys::Syscall;

/// A call with arguments `A` and result `R`, ready to be made. `M` is [`View`], [`NonPayable`] or
/// [`Payable`].
#[must_use = "nothing is called until `.with_ctx(self)`"]
pub struct Call<A, R, M> {
    to: Address,
    selector: u32,
    arguments: A,
    gas: u64,
    value: U256,
    kind: PhantomData<(R, M)>,
}

impl<A: Message<R>, R, M> Call<A, R, M> {
    #[doc(hidden)]
    #[inline(always)]
    pub fn new(to: Address, selector: u32, arguments: A) -> Self {
        Self {
            to,
            selector,
            arguments,
            gas: u64::MAX,
            value: U256::ZERO,
            kind: PhantomData,
        }
    }

    /// Caps the callee's gas. Without a cap, it gets all that can be passed on.
    #[inline(always)]
    pub fn gas(self, gas: u64) -> Self {
        Self { gas, ..self }
    }

    /// Takes an empty answer from a contract as `None`, as old tokens' `transfer` needs.
    #[inline(always)]
    pub fn optional(self) -> Call<Optional<A>, Option<R>, M> {
        Call {
            gas: self.gas,
            value: self.value,
            ..Call::new(self.to, self.selector, Optional(self.arguments))
        }
    }

    #[inline(always)]
    fn make(self, writes: bool) -> Result<R, CallError> {
        // An answer proves that there is code, so the check can mostly wait, and then be skipped.
        // It cannot if no answer is due, or if ether would be gone by then.
        let check_first = A::NO_RESULT || !self.value.const_is_zero();
        if check_first && code_size(self.to) == 0 {
            return Err(CallError::NoCode);
        }
        self.arguments.with_calldata(self.selector, |data| {
            let call = RawCall::new(self.to, data).gas(self.gas);
            if writes {
                call.send_value(Syscall::Call, &self.value)
            } else {
                call.send(Syscall::StaticCall)
            }
        })?;
        let size = Data::Return.size();
        if size == 0 && !check_first && code_size(self.to) == 0 {
            return Err(CallError::NoCode);
        }
        A::answer(size).ok_or(CallError::MalformedAnswer)
    }
}

impl<A: Message<R>, R> Call<A, R, View> {
    /// Makes the call, as a static one.
    #[inline]
    pub fn with_ctx(self, _context: &impl Storage) -> Result<R, CallError> {
        self.make(false)
    }
}

impl<A: Message<R>, R> Call<A, R, NonPayable> {
    /// Makes the call. It may write, so the calling method needs `&mut self`.
    #[inline]
    pub fn with_ctx(self, _needs_mut_self: &mut impl Storage) -> Result<R, CallError> {
        self.make(true)
    }
}

impl<A: Message<R>, R> Call<A, R, Payable> {
    /// Sends this many wei with the call.
    #[inline(always)]
    pub fn value(self, value: U256) -> Self {
        Self { value, ..self }
    }

    /// Makes the call. It may write, so the calling method needs `&mut self`.
    #[inline]
    pub fn with_ctx(self, _needs_mut_self: &mut impl Storage) -> Result<R, CallError> {
        self.make(true)
    }
}

impl<A: Message<R>, R, M> AnyCall for Call<A, R, M> {
    type Output = R;

    fn into_parts(self) -> CallParts<R> {
        CallParts {
            to: self.to,
            calldata: self.arguments.with_calldata(self.selector, <[u8]>::to_vec),
            gas: (self.gas != u64::MAX).then_some(self.gas),
            value: self.value,
            decode: A::decode,
        }
    }
}
