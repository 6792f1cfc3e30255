//! One contract creating another.

use alloc::vec::Vec;
use core::marker::PhantomData;

use alloy_primitives::{Address, B256, U256};

use super::off_chain::DeploymentParts;
use super::{CallError, Contract, Payable};
use crate::abi::{self, Encode, Value};
use crate::buffer::{scratch, within};
use crate::env::{last_created_address, this_address};
use crate::frame_data::Data;
use crate::storage::Storage;
use crate::sys::{Syscall, ecall};

/// What `C::deploy(arguments)` gives: a deployment, ready to be made. `M` is
/// [`NonPayable`](super::NonPayable) or [`Payable`], as the constructor is.
#[must_use = "nothing is deployed until `.with_ctx(self)`"]
pub struct Deployment<C, A, M> {
    arguments: A,
    value: U256,
    salt: Option<B256>,
    kind: PhantomData<(C, M)>,
}

impl<C: Contract, A: Encode, M> Deployment<C, A, M> {
    #[doc(hidden)]
    #[inline(always)]
    pub fn new(arguments: A) -> Self {
        Self {
            arguments,
            value: U256::ZERO,
            salt: None,
            kind: PhantomData,
        }
    }

    /// Uses `CREATE2`, so that the address depends on the salt and not on a nonce.
    #[inline(always)]
    pub fn salt(self, salt: B256) -> Self {
        Self {
            salt: Some(salt),
            ..self
        }
    }

    /// Deploys the contract, and gives a handle on it.
    ///
    /// # Errors
    /// [`CallError::Reverted`] if the constructor fails, the address is taken, or this contract has
    /// too little ether.
    pub fn with_ctx(self, needs_mut_self: &mut impl Storage) -> Result<C::Handle, CallError> {
        create(needs_mut_self, &self.data(), self.value, self.salt).map(C::at)
    }

    /// Where the contract will be if this one deploys it with `salt`. Nothing is deployed.
    pub fn predict(&self, salt: B256) -> Address {
        this_address().create2_from_code(salt, self.data())
    }

    #[doc(hidden)]
    pub fn into_parts(self) -> DeploymentParts {
        DeploymentParts {
            arguments: abi::encode(&self.arguments),
            value: self.value,
            salt: self.salt,
        }
    }

    /// The creation code, and then the arguments.
    fn data(&self) -> Vec<u8> {
        let [offset, len] = C::creation_code().map(|number| number as usize);
        let mut data = scratch(len + abi::encoded_size(&self.arguments));
        let (code, arguments) = within(data.split_at_mut_checked(len));
        Data::Code.copy(offset, code);
        abi::encode_into(&self.arguments, arguments);
        data
    }
}

impl<C, A, Wei: Into<U256>> Deployment<C, A, Payable<Wei>> {
    /// Sends this many wei to the constructor.
    #[inline(always)]
    pub fn value(self, value: Wei) -> Self {
        Self {
            value: value.into(),
            ..self
        }
    }
}

/// Deploys any creation data, for either machine: with `CREATE2` if there is a salt.
///
/// # Errors
/// [`CallError::Reverted`] if the constructor fails, the address is taken, or this contract has too
/// little ether.
#[inline]
pub fn create(
    _needs_mut_self: &mut impl Storage,
    data: &[u8],
    value: U256,
    salt: Option<B256>,
) -> Result<Address, CallError> {
    let (start, len) = (data.as_ptr(), data.len());
    // SAFETY: the syscalls only read the value, the data and the salt.
    CallError::attempt(|| unsafe {
        match salt {
            Some(salt) => ecall!(Syscall::Create2, &value, start, len, &salt.to_number()),
            None => ecall!(Syscall::Create, &value, start, len),
        }
    })?;
    Ok(last_created_address())
}
