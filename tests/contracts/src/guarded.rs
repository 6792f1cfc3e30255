//! Each way into and out of a `#[nonreentrant]` method.

use eth_riscv_runtime::{call::RawCall, env::self_destruct, prelude::*};

#[storage]
pub struct Guarded {
    steps: Slot<u32>,
}

#[contract]
impl Guarded {
    /// Calls this contract with each of `calls`, and gives each one's revert data.
    pub fn run(&mut self, calls: Vec<Bytes>) -> Vec<Bytes> {
        let revert_data =
            |data: &Bytes| match RawCall::new(this_address(), data).call(self, U256::ZERO) {
                Err(CallError::Reverted(reason)) => reason.to_vec().into(),
                _ => Bytes::new(),
            };
        calls.iter().map(revert_data).collect()
    }

    #[nonreentrant]
    pub fn run_locked(&mut self, calls: Vec<Bytes>) -> Vec<Bytes> {
        self.run(calls)
    }

    #[nonreentrant]
    pub fn step(&mut self, fail: bool) -> Result<(), &'static str> {
        if fail {
            return Err("failed");
        }
        self.steps.increase(1);
        Ok(())
    }

    /// The first step fails, and yet nothing reverts.
    pub fn retry(&mut self) -> Result<(), &'static str> {
        self.step(true).or_else(|_| self.step(false))
    }

    #[nonreentrant]
    pub fn steps(&self) -> u32 {
        self.steps.get()
    }

    #[nonreentrant]
    pub fn close(&mut self) {
        self.close_unlocked();
    }

    pub fn close_unlocked(&mut self) {
        self_destruct(self, msg_sender())
    }
}
