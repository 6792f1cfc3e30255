//! Receivers of ether, for the 2300 gas that Solidity's `transfer` forwards.

use eth_riscv_runtime::prelude::*;

/// Doubles the rounds for each `*`. Every round has its own constant, so none shares its code.
macro_rules! rounds {
    ($state:ident, $index:expr;) => {
        $state = ($state ^ const { $index * 1_000_003 }).wrapping_mul($state | 1);
    };
    ($state:ident, $index:expr; * $($rest:tt)*) => {
        rounds!($state, 2 * $index; $($rest)*);
        rounds!($state, 2 * $index + 1; $($rest)*);
    };
}

#[storage]
pub struct LargeWallet;

#[contract]
impl LargeWallet {
    #[receive]
    pub fn on_ether(&mut self) {}

    /// Makes the contract large, with instructions and not with data.
    pub fn scramble(&self, seed: u64) -> u64 {
        let mut state = seed;
        rounds!(state, 0; * * * * * * * * * * *);
        state
    }
}

#[storage]
pub struct CountingWallet {
    received: Slot<U256>,
}

#[contract]
impl CountingWallet {
    #[receive]
    pub fn on_ether(&mut self) {
        self.received.increase(msg_value());
    }

    pub fn received(&self) -> U256 {
        self.received.get()
    }
}
