//! Calls whose arguments and result have types.

use core::marker::PhantomData;

use alloy_primitives::{Address, U256};

use super::message::{Message, Optional};
use super::off_chain::{AnyCall, CallParts};
use super::{CallError, NonPayable, Payable, RawCall, View};
use crate::frame_data::Data;
use crate::storage::Storage;
use crate::sys::Syscall;
use crate::word;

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
    fn make(self, syscall: Syscall, value: Option<&U256>) -> Result<R, CallError> {
        let Self { to, gas, .. } = self;
        let size = self.arguments.with_calldata(
            self.selector,
            #[inline(always)]
            |data| exchange(syscall, to, gas, value, data, A::NO_RESULT),
        )?;
        match A::answer(size) {
            Some(answer) => Ok(answer),
            None => Err(CallError::MalformedAnswer),
        }
    }
}

/// The part of a typed call that is the same for every type. It gives the size of the answer.
#[inline(never)]
fn exchange(
    syscall: Syscall,
    to: Address,
    gas: u64,
    value: Option<&U256>,
    data: &[u8],
    no_result: bool,
) -> Result<usize, CallError> {
    let (call, value) = (
        RawCall::new(to, data).gas(gas),
        value.copied().unwrap_or(U256::ZERO),
    );
    // An answer proves that there is code, so the check can mostly wait, and then be skipped.
    // It cannot if no answer is due, or if ether would be gone by then.
    let check_first = no_result || !word::is_zero(&value);
    if check_first && !call.has_code() {
        return Err(CallError::NoCode);
    }
    match syscall {
        Syscall::StaticCall => call.send(Syscall::StaticCall),
        _ => call.send_value(Syscall::Call, &value),
    }?;
    match Data::Return.size() {
        0 if !check_first && !call.has_code() => Err(CallError::NoCode),
        size => Ok(size),
    }
}

impl<A: Message<R>, R> Call<A, R, View> {
    /// Makes the call, as a static one.
    ///
    /// # Errors
    /// [`CallError::Reverted`] if the callee reverts or tries to write, [`CallError::NoCode`] if
    /// there is no contract at the address, and [`CallError::MalformedAnswer`] if the return data
    /// does not decode.
    #[inline(always)]
    pub fn with_ctx(self, _context: &impl Storage) -> Result<R, CallError> {
        self.make(Syscall::StaticCall, None)
    }
}

impl<A: Message<R>, R> Call<A, R, NonPayable> {
    /// Makes the call. It may write, so the calling method needs `&mut self`.
    ///
    /// # Errors
    /// [`CallError::Reverted`] if the callee reverts or halts, [`CallError::NoCode`] if there is no
    /// contract at the address, and [`CallError::MalformedAnswer`] if the return data does not
    /// decode.
    #[inline(always)]
    pub fn with_ctx(self, _needs_mut_self: &mut impl Storage) -> Result<R, CallError> {
        self.make(Syscall::Call, None)
    }
}

impl<A: Message<R>, R, Wei: Into<U256>> Call<A, R, Payable<Wei>> {
    /// Sends this many wei with the call.
    #[inline(always)]
    pub fn value(self, value: Wei) -> Self {
        Self {
            value: value.into(),
            ..self
        }
    }

    /// Makes the call. It may write, so the calling method needs `&mut self`.
    ///
    /// # Errors
    /// [`CallError::Reverted`] if the callee reverts or halts or the value exceeds this contract's
    /// balance, [`CallError::NoCode`] if there is no contract at the address, and
    /// [`CallError::MalformedAnswer`] if the return data does not decode.
    #[inline(always)]
    pub fn with_ctx(self, _needs_mut_self: &mut impl Storage) -> Result<R, CallError> {
        let value = self.value;
        self.make(Syscall::Call, Some(&value))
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
