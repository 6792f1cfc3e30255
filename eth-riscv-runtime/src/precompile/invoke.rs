//! Calls a precompile, and checks that the chain has it.

use alloc::vec::Vec;

use alloy_primitives::Address;
use contract_derive::ErrorV2;

use crate::abi::{self, Decode, Encode};
use crate::buffer::{scratch, within};
use crate::call::{RawCall, decode_latest};
use crate::error::ContractError;
use crate::frame_data::Data;
use crate::sys::Syscall;

/// What a typed call of a precompile reverts with.
#[derive(Debug, ErrorV2, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants say what their fields are")]
pub enum PrecompileError {
    /// The `precompile` refused its input, or ran out of gas.
    PrecompileFailed { precompile: Address },
    /// The chain does not have the `precompile`, or not yet.
    PrecompileMissing { precompile: Address },
}

/// A precompile, by the number that is its address.
#[derive(Clone, Copy)]
pub(super) struct Precompile(pub(super) u16);

impl Precompile {
    /// Calls it, and gives the size of its answer.
    #[inline(never)]
    pub(super) fn send(self, input: &[u8]) -> usize {
        let precompile = self.address();
        match RawCall::new(precompile, input).send(Syscall::StaticCall) {
            Ok(()) => Data::Return.size(),
            Err(_) => PrecompileError::PrecompileFailed { precompile }.revert(),
        }
    }

    /// Calls it for an answer that fills `out`.
    pub(super) fn fill(self, input: &[u8], out: &mut [u8]) {
        if self.send(input) != out.len() {
            self.missing();
        }
        Data::Return.copy(0, out);
    }

    /// Calls it for an answer of whole words.
    #[inline(always)]
    pub(super) fn call<T: Decode>(self, input: &[u8]) -> T {
        decode_latest(self.send(input)).unwrap_or_else(|| self.missing())
    }

    /// The same, with an input of whole words.
    #[inline(always)]
    pub(super) fn call_with<T: Decode>(self, input: &impl Encode) -> T {
        abi::with_encoded(None, input, |input| self.call(input))
    }

    /// A call of an address with no code succeeds, and answers nothing.
    pub(super) fn missing(self) -> ! {
        let precompile = self.address();
        PrecompileError::PrecompileMissing { precompile }.revert()
    }

    fn address(self) -> Address {
        let mut address = [0; 20];
        [address[18], address[19]] = self.0.to_be_bytes();
        Address::new(address)
    }
}

/// The words of some values of a static type, with no length before them.
pub(super) fn concatenated<T: Encode>(values: &[T]) -> Vec<u8> {
    let size = const { T::TYPE.head_size() };
    let mut input = scratch(within(values.len().checked_mul(size)));
    for (value, out) in values.iter().zip(input.chunks_exact_mut(size)) {
        value.write(out);
    }
    input
}
