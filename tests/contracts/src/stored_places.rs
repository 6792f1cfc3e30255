//! Chosen slots, a namespace, transient storage and re-entry.

use eth_riscv_runtime::error::Panic;
use eth_riscv_runtime::prelude::*;
use eth_riscv_runtime::storage::{Storage, raw};

#[storage(erc7201 = "example.main")]
pub struct Main {
    total: Slot<U256>,
    shares: Mapping<Address, Slot<U256>>,
}

/// Its first slot is the last before a carry into the second limb.
#[storage(slot = 0xffff_ffff_ffff_ffff)]
pub struct StoredPlaces {
    first: Slot<u8>,
    main: Main,
    step: Transient<i8>,
    #[slot(0x1234_0000_0000_0000_0000_0000_0000_0000_0000)]
    chosen: Slot<U256>,
    caller: Transient<Address>,
    second: Slot<u8>,
    sum: Transient<U256>,
    queue: Vector<Slot<u16>>,
}

#[contract]
impl StoredPlaces {
    pub fn deposit(&mut self, amount: U256) {
        self.main.total.increase(amount);
        self.main.shares.entry_mut(msg_sender()).increase(amount);
    }

    pub fn choose(&mut self, value: U256) {
        self.chosen.set(value);
    }

    pub fn note(&mut self, step: i8, amount: U256) -> (i8, Address, U256, U256, U256) {
        self.caller.set(msg_sender());
        self.step.set(step);
        self.step.decrease(1);
        self.sum.increase(amount);
        let [low, high] = [U256::ZERO, U256::ONE].map(|slot| raw::load_transient(self, slot));
        (
            self.step.get(),
            self.caller.get(),
            self.sum.get(),
            low,
            high,
        )
    }

    pub fn bump(&mut self) {
        self.second.increase(1);
        self.step.increase(1);
        self.caller.delete();
        self.queue.shrink();
    }

    pub fn read_around_reentry(&mut self) -> (u8, u8, i8, Address) {
        self.queue.push(1);
        self.caller.set(msg_sender());
        let before = self.second.get();
        bump_from_outside(self);
        self.first.increase(1);
        (
            before,
            self.second.get(),
            self.step.get(),
            self.caller.get(),
        )
    }

    pub fn walk_while_shrinking(&mut self) -> u16 {
        (1..=5).for_each(|value| self.queue.push(value));
        let mut sum = 0;
        for value in self.queue.iter() {
            sum += value;
            bump_from_outside(&mut self.first);
        }
        sum
    }
}

fn bump_from_outside(context: &mut impl Storage) {
    if StoredPlaces::at(this_address())
        .bump()
        .with_ctx(context)
        .is_err()
    {
        Panic::Assertion.raise();
    }
}
