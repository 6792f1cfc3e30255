//! Calls with bytes for arguments.

use alloc::vec::Vec;

use alloy_primitives::{Address, U256};

use super::CallError;
use crate::env::return_data;
use crate::storage::Storage;
use crate::sys::{Syscall, ecall};

/// Solidity's low-level call. As there, calling an address with no code succeeds.
#[derive(Clone, Copy, Debug)]
#[must_use = "nothing is called until one of the `call` methods"]
pub struct RawCall<'a> {
    pub(super) to: Address,
    pub(super) gas: u64,
    pub(super) data: &'a [u8],
}

impl<'a> RawCall<'a> {
    /// A call of `to` with `data`, and all the gas that can be passed on.
    #[inline(always)]
    pub fn new(to: Address, data: &'a [u8]) -> Self {
        Self {
            to,
            gas: u64::MAX,
            data,
        }
    }

    /// Caps the callee's gas.
    #[inline(always)]
    pub fn gas(self, gas: u64) -> Self {
        Self { gas, ..self }
    }

    /// `CALL`, sending `value` wei.
    pub fn call(self, _context: &mut impl Storage, value: U256) -> Result<Vec<u8>, CallError> {
        self.send_value(Syscall::Call, &value)
            .map(|()| return_data())
    }

    /// `STATICCALL`
    pub fn static_call(self, _context: &impl Storage) -> Result<Vec<u8>, CallError> {
        self.send(Syscall::StaticCall).map(|()| return_data())
    }

    /// `DELEGATECALL`: the callee's code runs on this contract's storage and balance.
    pub fn delegate_call(self, _context: &mut impl Storage) -> Result<Vec<u8>, CallError> {
        self.send(Syscall::DelegateCall).map(|()| return_data())
    }

    /// `CALLCODE`: as a delegate call, but from this contract and with `value`.
    pub fn call_code(self, _context: &mut impl Storage, value: U256) -> Result<Vec<u8>, CallError> {
        self.send_value(Syscall::CallCode, &value)
            .map(|()| return_data())
    }

    #[inline(always)]
    pub(super) fn send(&self, syscall: Syscall) -> Result<(), CallError> {
        let Self { to, gas, data } = self;
        // SAFETY: the syscall only reads the address and the data.
        CallError::check(unsafe { ecall!(syscall, *gas, to, data.as_ptr(), data.len()) })
    }

    #[inline(always)]
    pub(super) fn send_value(&self, syscall: Syscall, value: &U256) -> Result<(), CallError> {
        let Self { to, gas, data } = self;
        // SAFETY: the syscall only reads the address, the value and the data.
        CallError::check(unsafe { ecall!(syscall, *gas, to, value, data.as_ptr(), data.len()) })
    }
}
