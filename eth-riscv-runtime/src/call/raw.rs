//! Calls with bytes for arguments.

use alloy_primitives::{Address, U256};

use super::{CallError, ReturnData};
use crate::storage::Storage;
use crate::sys::{Syscall, ecall};

/// Sends `value` wei to any account, with all the gas that can be passed on.
///
/// The receiver's code runs, and may call back.
///
/// # Errors
/// [`CallError::Reverted`] if the receiver reverts or halts, or this contract has less than
/// `value`.
pub fn send_ether(
    _needs_mut_self: &mut impl Storage,
    to: Address,
    value: U256,
) -> Result<(), CallError> {
    RawCall::new(to, &[]).send_value(Syscall::Call, &value)
}

/// Solidity's low-level call. As there, calling an address with no code succeeds.
#[derive(Clone, Copy, Debug)]
#[must_use = "nothing is called until one of the `call` methods"]
pub struct RawCall<'a> {
    to: Address,
    gas: u64,
    data: &'a [u8],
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
    ///
    /// # Errors
    /// [`CallError::Reverted`] if the callee reverts or halts, or this contract has less than
    /// `value`.
    pub fn call(
        self,
        _needs_mut_self: &mut impl Storage,
        value: U256,
    ) -> Result<ReturnData, CallError> {
        self.send_value(Syscall::Call, &value)
            .map(|()| ReturnData::latest())
    }

    /// `STATICCALL`
    ///
    /// # Errors
    /// [`CallError::Reverted`] if the callee reverts or halts, as it does if it tries to write.
    pub fn static_call(self, _context: &impl Storage) -> Result<ReturnData, CallError> {
        self.send(Syscall::StaticCall)
            .map(|()| ReturnData::latest())
    }

    /// `DELEGATECALL`: the callee's code runs on this contract's storage and balance.
    ///
    /// # Errors
    /// [`CallError::Reverted`] if the callee reverts or halts.
    pub fn delegate_call(
        self,
        _needs_mut_self: &mut impl Storage,
    ) -> Result<ReturnData, CallError> {
        self.send(Syscall::DelegateCall)
            .map(|()| ReturnData::latest())
    }

    /// `CALLCODE`: as a delegate call, but from this contract and with `value`.
    ///
    /// # Errors
    /// [`CallError::Reverted`] if the callee reverts or halts, or this contract has less than
    /// `value`.
    pub fn call_code(
        self,
        _needs_mut_self: &mut impl Storage,
        value: U256,
    ) -> Result<ReturnData, CallError> {
        self.send_value(Syscall::CallCode, &value)
            .map(|()| ReturnData::latest())
    }

    #[inline(always)]
    pub(super) fn has_code(&self) -> bool {
        // SAFETY: the syscall reads one address.
        unsafe { ecall!(Syscall::ExtCodeSize, &self.to) != 0 }
    }

    #[inline(always)]
    pub(crate) fn send(&self, syscall: Syscall) -> Result<(), CallError> {
        let Self { to, gas, data } = self;
        assert!(matches!(
            syscall,
            Syscall::StaticCall | Syscall::DelegateCall
        ));
        // SAFETY: those syscalls only read the address and the data.
        CallError::attempt(|| unsafe { ecall!(syscall, *gas, to, data.as_ptr(), data.len()) })
    }

    #[inline(always)]
    pub(super) fn send_value(&self, syscall: Syscall, value: &U256) -> Result<(), CallError> {
        let Self { to, gas, data } = self;
        assert!(matches!(syscall, Syscall::Call | Syscall::CallCode));
        // SAFETY: those syscalls only read the address, the value and the data.
        CallError::attempt(|| unsafe {
            ecall!(syscall, *gas, to, value, data.as_ptr(), data.len())
        })
    }
}
