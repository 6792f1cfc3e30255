//! Calling and deploying other contracts. [`crate::call`] explains how.

use alloy_primitives::{Address, B256};
use alloy_sol_types::SolCall;

use crate::call::{self, sol::Sol};
pub use crate::call::{
    Call, CallError, Contract, Deployment, Flag, Handle, NonPayable, ReturnData, View, sol_view,
};
use crate::num::U256;
use crate::storage::Storage;

/// Marks a call or deployment that may write and take ether.
pub type Payable = call::Payable<U256>;

/// Sends `value` wei to any account, with all the gas that can be passed on.
///
/// The receiver's code runs, and may call back.
///
/// # Errors
/// [`CallError::Reverted`] if the receiver reverts or halts, or this contract has less than
/// `value`.
#[inline(always)]
pub fn send_ether(
    needs_mut_self: &mut impl Storage,
    to: Address,
    value: U256,
) -> Result<(), CallError> {
    call::send_ether(needs_mut_self, to, value.into())
}

/// Deploys any creation data, for either machine: with `CREATE2` if there is a salt.
///
/// # Errors
/// [`CallError::Reverted`] if the constructor fails, the address is taken, or this contract has too
/// little ether.
#[inline(always)]
pub fn create(
    needs_mut_self: &mut impl Storage,
    data: &[u8],
    value: U256,
    salt: Option<B256>,
) -> Result<Address, CallError> {
    call::create(needs_mut_self, data, value.into(), salt)
}

/// Prepares a call that [`sol!`](crate::sol) declared. It may write and carry ether, so it needs
/// `&mut self`. Its numbers are alloy's: convert them with `into()`.
#[inline(always)]
pub fn sol_call<C: SolCall>(to: Address, call: C) -> Call<Sol<C>, C::Return, Payable> {
    Sol::prepare(to, call)
}

/// Solidity's low-level call. As there, calling an address with no code succeeds.
#[derive(Clone, Copy, Debug)]
#[must_use = "nothing is called until one of the `call` methods"]
pub struct RawCall<'a>(call::RawCall<'a>);

impl<'a> RawCall<'a> {
    /// A call of `to` with `data`, and all the gas that can be passed on.
    #[inline(always)]
    pub fn new(to: Address, data: &'a [u8]) -> Self {
        Self(call::RawCall::new(to, data))
    }

    /// Caps the callee's gas.
    #[inline(always)]
    pub fn gas(self, gas: u64) -> Self {
        Self(self.0.gas(gas))
    }

    /// `CALL`, sending `value` wei.
    ///
    /// # Errors
    /// [`CallError::Reverted`] if the callee reverts or halts, or this contract has less than
    /// `value`.
    #[inline(always)]
    pub fn call(
        self,
        needs_mut_self: &mut impl Storage,
        value: U256,
    ) -> Result<ReturnData, CallError> {
        self.0.call(needs_mut_self, value.into())
    }

    /// `STATICCALL`
    ///
    /// # Errors
    /// [`CallError::Reverted`] if the callee reverts or halts, as it does if it tries to write.
    #[inline(always)]
    pub fn static_call(self, context: &impl Storage) -> Result<ReturnData, CallError> {
        self.0.static_call(context)
    }

    /// `DELEGATECALL`: the callee's code runs on this contract's storage and balance.
    ///
    /// # Errors
    /// [`CallError::Reverted`] if the callee reverts or halts.
    #[inline(always)]
    pub fn delegate_call(self, needs_mut_self: &mut impl Storage) -> Result<ReturnData, CallError> {
        self.0.delegate_call(needs_mut_self)
    }
}
