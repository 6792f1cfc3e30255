//! Fails in each way that a contract can, after it has written and logged.

use eth_riscv_runtime::prelude::*;

#[derive(Event)]
pub struct Counted {
    pub count: u64,
}

#[derive(Error)]
pub enum CounterError {
    OverLimit { count: u64, limit: u64 },
}

/// Hides the word `Result` from the macros.
pub type Outcome = Result<(), CounterError>;

#[storage]
pub struct Counter {
    count: Slot<u64>,
}

#[contract]
impl Counter {
    #[constructor]
    pub fn init(&mut self, start: u64, limit: u64) -> Outcome {
        self.add_up_to(start, limit)
    }

    pub fn count(&self) -> u64 {
        self.count.get()
    }

    pub fn add(&mut self, amount: u64) {
        self.store(self.count() + amount);
    }

    pub fn subtract(&mut self, amount: u64) {
        self.store(self.count() - amount);
    }

    pub fn divide(&mut self, divisor: u64) {
        self.store(self.count() / divisor);
    }

    pub fn add_prime(&mut self, index: u32) {
        self.add([2, 3, 5][index as usize]);
    }

    pub fn add_up_to(&mut self, amount: u64, limit: u64) -> Outcome {
        self.add(amount);
        let count = self.count();
        if count > limit {
            return Err(CounterError::OverLimit { count, limit });
        }
        Ok(())
    }

    pub fn add_to_even(&mut self, amount: u64) {
        self.add(amount);
        assert!(self.count().is_multiple_of(2), "the count is odd");
    }

    fn store(&mut self, count: u64) {
        self.count.set(count);
        emit(Counted { count });
    }
}
