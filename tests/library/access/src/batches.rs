//! Enumerable sets, and multicall.

use eth_riscv_runtime::prelude::v2::*;
use r55_components::v2::{AddressSet, Bytes32Set, Multicall, UintSet};

#[storage]
pub struct SetKeeper {
    words: Bytes32Set,
    accounts: AddressSet,
    numbers: UintSet,
}

#[contract]
impl SetKeeper {
    pub fn add(&mut self, word: B256, account: Address, number: U256) -> (bool, bool, bool) {
        (
            self.words.add(word),
            self.accounts.add(account),
            self.numbers.add(number),
        )
    }

    pub fn remove(&mut self, word: B256, account: Address, number: U256) -> (bool, bool, bool) {
        (
            self.words.remove(word),
            self.accounts.remove(account),
            self.numbers.remove(number),
        )
    }

    pub fn clear(&mut self) {
        self.words.clear();
        self.accounts.clear();
        self.numbers.clear();
    }

    pub fn contains(&self, word: B256, account: Address, number: U256) -> (bool, bool, bool) {
        (
            self.words.contains(word),
            self.accounts.contains(account),
            self.numbers.contains(number),
        )
    }

    pub fn lengths(&self) -> [U256; 3] {
        [self.words.len(), self.accounts.len(), self.numbers.len()].map(U256::from)
    }

    pub fn members_at(&self, index: U256) -> (B256, Address, U256) {
        (
            self.words.at(index),
            self.accounts.at(index),
            self.numbers.at(index),
        )
    }

    pub fn members(&self) -> (Vec<B256>, Vec<Address>, Vec<U256>) {
        (
            self.words.iter().collect(),
            self.accounts.iter().collect(),
            self.numbers.iter().collect(),
        )
    }
}

#[storage]
pub struct BatchedTally {
    #[embed]
    multicall: Multicall,
    counts: Mapping<Address, Slot<U256>>,
}

#[contract]
impl BatchedTally {
    pub fn count(&mut self, amount: U256) -> U256 {
        let mut count = self.counts.entry_mut(msg_sender());
        let total = count.get() + amount;
        count.set(total);
        total
    }
}
