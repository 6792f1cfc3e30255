//! The tests find lines by their comments.

#![no_std]
#![forbid(unsafe_code)]

pub mod first_edition;

use eth_riscv_runtime::prelude::v2::*;

#[derive(Debug, PartialEq, Error)]
pub struct Lacking {
    pub balance: U256,
}

/// Not what a `Piggybank` answers with.
#[interface]
pub trait Misread {
    fn total(&self) -> (U256, U256);
    fn absent(&self) -> U256;
    fn poke(&mut self);
}

#[storage]
pub struct Piggybank {
    total: Slot<U256>,
    balances: Mapping<Address, Slot<U256>>,
}

#[contract]
impl Piggybank {
    #[constructor]
    pub fn init(&mut self, total: U256) {
        self.total.set(total); // constructor
    }

    #[payable]
    pub fn deposit(&mut self) {
        debug_print!("depositing");
        self.total.increase(msg_value()); // deposit
        self.balances.entry_mut(msg_sender()).increase(msg_value());
    }

    /// Its bug: a gift to oneself makes money.
    pub fn give(&mut self, to: Address, amount: U256) -> Result<bool> {
        let (balance, theirs) = (self.balances.get(msg_sender()), self.balances.get(to)); // give
        require(amount <= balance, Lacking { balance })?;
        self.balances.entry_mut(msg_sender()).set(balance - amount);
        self.balances.entry_mut(to).set(theirs + amount);
        Ok(true)
    }

    pub fn total(&self) -> U256 {
        self.total.get()
    }

    pub fn balance_of(&self, account: Address) -> U256 {
        self.balances.get(account)
    }

    pub fn mix(&self, a: U256, b: U256, c: U256) -> U256 {
        let less = a - b; // minus
        let more = less * c; // times
        more / b // over
    }

    pub fn branch(&self, left: bool) -> U256 {
        if left {
            self.balances.get(this_address()) // left
        } else {
            env::balance(msg_sender()) // right
        }
    }

    pub fn misread(&self, other: Address) -> Result<U256> {
        let total = Piggybank::at(this_address()).total().with_ctx(self)?;
        let pair = Misread::at(other).total().with_ctx(self)?; // misread
        Ok(total + pair.0 + Misread::at(other).total().with_ctx(self)?.1)
    }

    pub fn ask_absent(&self, other: Address) -> Result<U256> {
        let total = Piggybank::at(this_address()).total().with_ctx(self)?;
        Ok(total + Misread::at(other).absent().with_ctx(self)?) // absent
    }
}

#[storage]
pub struct Poker;

#[contract]
impl Poker {
    pub fn poke_at(&mut self, other: Address) -> Result {
        Misread::at(other).poke().with_ctx(self)?; // poke
        Ok(())
    }
}
