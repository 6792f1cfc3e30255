//! A counter that anyone can raise up to a limit, and only its owner can reset.

#![no_std]
#![forbid(unsafe_code)]

use eth_riscv_runtime::prelude::v2::*;

pub const LIMIT: U256 = u256!(1_000);

#[derive(Event)]
pub struct Incremented {
    #[indexed]
    pub by: Address,
    pub count: U256,
}

#[derive(Debug, PartialEq, Error)]
pub enum CounterError {
    NotOwner { caller: Address },
    OverLimit { count: U256 },
}

#[storage]
pub struct Counter {
    owner: Slot<Address>,
    count: Slot<U256>,
}

#[contract]
impl Counter {
    #[constructor]
    pub fn init(&mut self, owner: Address) {
        self.owner.set(owner);
    }

    pub fn increment(&mut self) -> Result {
        self.increment_by(U256::ONE)
    }

    pub fn increment_by(&mut self, amount: U256) -> Result {
        // As in Solidity, an overflow reverts.
        let count = self.count.get() + amount;
        require(count <= LIMIT, CounterError::OverLimit { count })?;
        self.count.set(count);
        let by = msg_sender();
        emit(Incremented { by, count });
        Ok(())
    }

    pub fn reset(&mut self) -> Result {
        let caller = msg_sender();
        let is_owner = caller == self.owner.get();
        require(is_owner, CounterError::NotOwner { caller })?;
        self.count.set(U256::ZERO);
        Ok(())
    }

    pub fn count(&self) -> U256 {
        self.count.get()
    }
}
