//! Holds ether for whoever deployed it, until a set time.

use eth_riscv_runtime::prelude::v2::*;

#[derive(Event)]
pub struct Released {
    pub amount: U256,
}

#[derive(Error)]
pub struct StillLocked {
    pub until: U256,
}

#[storage]
pub struct TimeLock {
    #[getter]
    owner: Slot<Address>,
    #[getter]
    until: Slot<U256>,
}

#[contract]
impl TimeLock {
    #[constructor]
    #[payable]
    pub fn init(&mut self, until: U256) -> Result {
        require(until > block_timestamp(), "the time has passed")?;
        self.owner.set(msg_sender());
        self.until.set(until);
        Ok(())
    }

    #[payable]
    pub fn top_up(&mut self) {}

    pub fn release(&mut self) -> Result {
        let (owner, until) = (self.owner.get(), self.until.get());
        require(block_timestamp() >= until, StillLocked { until })?;
        let amount = env::balance(this_address());
        emit(Released { amount });
        call::send_ether(self, owner, amount)?;
        Ok(())
    }
}
