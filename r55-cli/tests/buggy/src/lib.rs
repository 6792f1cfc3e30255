//! A contract that fails in every way. The tests find its lines by their comments.

#![no_std]

use core::hint::black_box;

use eth_riscv_runtime::prelude::*;
use eth_riscv_runtime::primitives::U64;
use eth_riscv_runtime::storage::Immutable;

#[derive(Event)]
pub struct Said {
    pub text: String,
}

#[derive(Error)]
pub enum BuggyError {
    Refused { why: String },
}

#[storage]
pub struct Buggy {
    total: Slot<U256>,
}

#[contract]
impl Buggy {
    #[constructor]
    pub fn init(&mut self, total: U256) {
        debug_print!("starting at {total}"); // first print
        self.total.set(total);
    }

    #[payable]
    pub fn take(&mut self, first: U256, second: U256) -> U256 {
        let left = self.total.get().minus(first); // first minus
        self.total.set(left); // first store
        debug_print!("{left} left, {} stored", self.total.get()); // second print
        let left = left.minus(second); // second minus
        self.total.set(left); // second store
        left
    }

    pub fn share(&self, parts: u64) -> u64 {
        divide(100, parts) + 1 // share
    }

    pub fn pick(&self, index: u8) -> u8 {
        black_box([1, 2, 3])[usize::from(index)] // pick
    }

    pub fn insist(&self, value: u8) -> u8 {
        value.checked_sub(1).expect("a value above zero") // insist
    }

    pub fn narrow(&self, value: U256) -> U64 {
        U64::from(value) // narrow
    }

    pub fn say(&mut self, text: String, fails: bool) -> Result<String, BuggyError> {
        debug_print!("{text}");
        emit(Said { text: text.clone() });
        if fails {
            return Err(BuggyError::Refused { why: text });
        }
        Ok(text)
    }

    pub fn mutter(&self) {
        for round in 0..20 {
            debug_print!("{round}: {:?}", (self.total.get(), [U256::MAX; 4]));
        }
    }

    pub fn relay(&mut self, to: Address, parts: u64) -> Result<u64, CallError> {
        Buggy::at(to).share(parts).with_ctx(self) // relay
    }

    pub fn spin(&self, rounds: u64) -> u64 {
        (0..rounds).fold(1, |state, _| mix(state)) // spin
    }

    pub fn recurse(&self) -> u8 {
        descend(0)
    }

    pub fn hoard(&self, bytes: u32) -> u8 {
        black_box(vec![1u8; bytes as usize])[0] // hoard
    }

    pub fn stray(&self) -> u64 {
        // SAFETY: none. The machine traps on it.
        unsafe { black_box(9 as *const u64).read_volatile() } // stray
    }
}

#[inline(always)]
fn divide(whole: u64, parts: u64) -> u64 {
    whole / parts // divide
}

#[inline(never)]
fn mix(state: u64) -> u64 {
    black_box(state ^ state << 13) // mix
}

#[inline(never)]
fn descend(depth: u32) -> u8 {
    let room = black_box([0u8; 256]);
    if black_box(depth) == u32::MAX {
        return 0;
    }
    descend(depth + 1) ^ black_box(room)[0] // descend
}

#[storage]
pub struct Nursery;

#[contract]
impl Nursery {
    pub fn raise(&mut self, total: U256) -> Result<Address, CallError> {
        debug_print!("raising");
        Ok(Buggy::deploy(total).with_ctx(self)?.address())
    }
}

#[storage]
pub struct Toll {
    rate: Immutable<U256>,
    keeper: Slot<Address>,
}

#[contract]
impl Toll {
    #[constructor]
    #[payable]
    pub fn init(&mut self, rate: U256, keeper: Address) -> Result<(), BuggyError> {
        if rate.is_zero() {
            return Err(BuggyError::Refused { why: "free".into() });
        }
        self.rate.set(rate);
        self.keeper.set(keeper);
        Ok(())
    }

    pub fn terms(&self) -> (U256, Address) {
        (self.rate.get(), self.keeper.get())
    }
}
