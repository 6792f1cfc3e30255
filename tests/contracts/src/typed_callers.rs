//! The same typed calls, declared with `#[interface]` and with `sol!`.

use eth_riscv_runtime::call::{sol_call, sol_view};
use eth_riscv_runtime::{prelude::*, sol, sol_types::SolError};

#[interface]
trait Callee {
    #[payable]
    fn poke(&mut self, note: Bytes, number: u32) -> u32;
    fn tell(&mut self);
    fn pair(&self) -> (Bytes, bool);
}

#[derive(Error)]
struct Refused {
    code: u32,
}

sol! {
    interface ICallee {
        error Refused(uint32 code);
        function poke(bytes note, uint32 number) external payable returns (uint32);
        function tell() external;
        function pair() external view returns (bytes data, bool flag);
    }
}

/// Which way a call ended, the number that came with it, and any other revert data.
type Ending = (u8, u32, Bytes);

fn ending(result: Result<u32, CallError<u32>>) -> Ending {
    match result {
        Ok(number) => (0, number, Bytes::new()),
        Err(CallError::Typed(code)) => (1, code, Bytes::new()),
        Err(CallError::Reverted(data)) => (2, 0, data.into()),
        Err(CallError::NoCode) => (3, 0, Bytes::new()),
        Err(_) => (4, 0, Bytes::new()),
    }
}

const NOTE: Bytes = Bytes::from_static(&[1, 2, 3]);

#[storage]
pub struct TypedCaller;

#[contract]
impl TypedCaller {
    pub fn poke(&mut self, target: Address, value: U256, cap: u64) -> Ending {
        let call = Callee::at(target).poke(NOTE, 42).value(value).gas(cap);
        ending(call.with_ctx(self).map_err(|error| match error.decode() {
            CallError::Typed(Refused { code }) => CallError::Typed(code),
            CallError::Reverted(data) => CallError::Reverted(data),
            CallError::NoCode => CallError::NoCode,
            _ => CallError::MalformedAnswer,
        }))
    }

    pub fn poke_or(&mut self, target: Address, otherwise: u32) -> Result<u32, CallError> {
        let answer = Callee::at(target)
            .poke(NOTE, 42)
            .optional()
            .with_ctx(self)?;
        Ok(answer.unwrap_or(otherwise))
    }

    pub fn answers(&mut self, target: Address) -> bool {
        Callee::at(target).poke(NOTE, 42).with_ctx(self).is_ok()
    }

    pub fn tell(&mut self, target: Address) -> Result<(), CallError> {
        Callee::at(target).tell().with_ctx(self)
    }

    pub fn pair(&self, target: Address) -> Result<(Bytes, bool), CallError> {
        Callee::at(target).pair().with_ctx(self)
    }
}

const POKE: ICallee::pokeCall = ICallee::pokeCall {
    note: NOTE,
    number: 42,
};

#[storage]
pub struct SolCaller;

#[contract]
impl SolCaller {
    pub fn poke(&mut self, target: Address, value: U256, cap: u64) -> Ending {
        let code = |data: &[u8]| Some(ICallee::Refused::abi_decode_validate(data).ok()?.code);
        let result = sol_call(target, POKE).value(value).gas(cap).with_ctx(self);
        ending(result.map_err(|error| error.decode_with(code)))
    }

    pub fn poke_or(&mut self, target: Address, otherwise: u32) -> Result<u32, CallError> {
        let answer = sol_call(target, POKE).optional().with_ctx(self)?;
        Ok(answer.unwrap_or(otherwise))
    }

    pub fn answers(&mut self, target: Address) -> bool {
        sol_call(target, POKE).with_ctx(self).is_ok()
    }

    pub fn tell(&mut self, target: Address) -> Result<(), CallError> {
        sol_call(target, ICallee::tellCall {}).with_ctx(self)?;
        Ok(())
    }

    pub fn pair(&self, target: Address) -> Result<(Bytes, bool), CallError> {
        let answer = sol_view(target, ICallee::pairCall {}).with_ctx(self)?;
        Ok((answer.data, answer.flag))
    }
}
