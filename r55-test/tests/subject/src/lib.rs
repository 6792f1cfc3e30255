#![no_std]
#![forbid(unsafe_code)]

use eth_riscv_runtime::prelude::*;

#[derive(Event)]
pub struct Added {
    #[indexed]
    pub by: Address,
    pub total: u8,
}

#[derive(Debug, PartialEq, Error)]
pub enum SubjectError {
    Refused { note: String, codes: Vec<i8> },
}

#[storage]
pub struct Subject {
    total: Slot<u8>,
}

#[contract]
impl Subject {
    #[constructor]
    #[payable]
    pub fn init(&mut self, total: u8) {
        self.add(total);
    }

    #[payable]
    pub fn add(&mut self, amount: u8) -> u8 {
        debug_print!("adding {amount}");
        let (by, total) = (msg_sender(), self.total.get() + amount);
        self.total.set(total);
        emit(Added { by, total });
        total
    }

    pub fn block(&self) -> (U256, U256) {
        (U256::from(block_number()), U256::from(block_timestamp()))
    }

    pub fn parse(&self, digits: String) -> u8 {
        digits.parse().expect("a small number")
    }

    pub fn refuse(&self, note: String) -> Result<(), SubjectError> {
        let codes = vec![-1, 2];
        Err(SubjectError::Refused { note, codes })
    }

    pub fn complain(&self, message: String) -> Result<(), String> {
        Err(message)
    }
}
