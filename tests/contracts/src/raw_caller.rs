//! Calls and deployments with bytes for arguments, and the precompiles.

use erc20::ERC20;
use eth_riscv_runtime::call::{self, RawCall, ReturnData};
use eth_riscv_runtime::{env, precompile, prelude::*};

fn data_of(result: Result<ReturnData, CallError>) -> ReturnData {
    match result {
        Ok(data) | Err(CallError::Reverted(data)) => data,
        Err(_) => Vec::new().into(),
    }
}

#[storage]
pub struct RawCaller {
    count: Slot<U256>,
}

#[contract]
impl RawCaller {
    /// `kind` is 0 for CALL, 1 for STATICCALL and 2 for DELEGATECALL; any other is CALLCODE.
    #[payable]
    pub fn raw(
        &mut self,
        kind: u8,
        to: Address,
        value: U256,
        cap: u64,
        data: Bytes,
    ) -> (bool, Bytes) {
        let call = RawCall::new(to, &data).gas(cap);
        let result = match kind {
            0 => call.call(self, value),
            1 => call.static_call(self),
            2 => call.delegate_call(self),
            _ => call.call_code(self, value),
        };
        (result.is_ok(), data_of(result).into())
    }

    /// The size and first word of an answer.
    pub fn glance(&self, to: Address) -> (u64, U256) {
        let data = data_of(RawCall::new(to, &[]).static_call(self));
        (data.len() as u64, data.decode().unwrap_or_default())
    }

    /// Reads the first answer only after the second call.
    pub fn both(&mut self, first: Address, second: Address, value: U256) -> (Bytes, Bytes, Bytes) {
        let first = RawCall::new(first, &[]).call(self, U256::ZERO);
        let second = RawCall::new(second, &[]).call(self, value);
        let latest = env::return_data().into();
        (data_of(first).into(), data_of(second).into(), latest)
    }

    pub fn bump(&mut self) {
        self.count.increase(U256::ONE);
    }

    /// The count before and after a call.
    pub fn around(&mut self, to: Address, data: Bytes) -> Result<(U256, U256), CallError> {
        let before = self.count.get();
        RawCall::new(to, &data).call(self, U256::ZERO)?;
        Ok((before, self.count.get()))
    }

    pub fn pay(&mut self, to: Address, value: U256) -> Result<(), CallError> {
        call::send_ether(self, to, value)
    }

    /// CREATE, and then CREATE2. Gives both addresses, and the revert data of the second.
    pub fn create_two(
        &mut self,
        first: Bytes,
        second: Bytes,
        value: U256,
        salt: B256,
    ) -> (Address, Address, Bytes) {
        let first = call::create(self, &first, value, None).unwrap_or_default();
        let data = match call::create(self, &second, value, Some(salt)) {
            Err(CallError::Reverted(data)) => data.into(),
            _ => Bytes::new(),
        };
        (first, env::last_created_address(), data)
    }

    pub fn recover(&self, hash: B256, v: u8, r: B256, s: B256) -> Address {
        precompile::ecrecover(hash, v, r, s).unwrap_or_default()
    }

    pub fn sha(&self, data: Bytes) -> B256 {
        precompile::sha256(&data)
    }
}

/// It has no twin, since a CREATE2 address depends on the child's language.
#[storage]
pub struct Predictor;

#[contract]
impl Predictor {
    pub fn predict(&self, owner: Address, salt: B256) -> Address {
        ERC20::deploy(owner).predict(salt)
    }

    pub fn make(&mut self, owner: Address, salt: B256) -> Result<Address, CallError> {
        Ok(ERC20::deploy(owner).salt(salt).with_ctx(self)?.address())
    }
}
