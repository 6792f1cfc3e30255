//! A counter that anyone can raise, and only its owner can reset.

#![no_std]
#![forbid(unsafe_code)]

use eth_riscv_runtime::prelude::*;

#[derive(Event)]
pub struct Incremented {
    #[indexed]
    pub by: Address,
    pub count: u64,
}

#[derive(Debug, PartialEq, Error)]
pub enum CounterError {
    NotOwner { caller: Address },
}

#[storage]
pub struct Counter {
    owner: Slot<Address>,
    count: Slot<u64>,
}

#[contract]
impl Counter {
    #[constructor]
    pub fn init(&mut self, owner: Address) {
        self.owner.set(owner);
    }

    pub fn increment(&mut self) {
        let count = self.count.get().saturating_add(1);
        self.count.set(count);
        let by = msg_sender();
        emit(Incremented { by, count });
    }

    pub fn reset(&mut self) -> Result<(), CounterError> {
        let caller = msg_sender();
        if caller != self.owner.get() {
            return Err(CounterError::NotOwner { caller });
        }
        self.count.set(0);
        Ok(())
    }

    pub fn count(&self) -> u64 {
        self.count.get()
    }
}
