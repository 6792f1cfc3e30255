//! Reports all that `env` can read, logs raw topics, and destroys itself.

use eth_riscv_runtime::{env::*, event::log, prelude::*};

#[storage]
pub struct Surroundings;

#[contract]
impl Surroundings {
    #[payable]
    pub fn of_call(&mut self) -> (Address, U256, Address, U256, Address, U256, Bytes) {
        (
            this_address(),
            this_balance(),
            msg_sender(),
            msg_value(),
            tx_origin(),
            tx_gas_price(),
            msg_data().into(),
        )
    }

    pub fn of_block(&self) -> (Address, [U256; 7]) {
        let numbers = [
            block_timestamp(),
            block_number(),
            block_prevrandao(),
            block_gas_limit(),
            block_base_fee(),
            block_blob_base_fee(),
            chain_id(),
        ];
        (block_coinbase(), numbers)
    }

    pub fn of_account(&self, account: Address) -> (U256, u64, B256, Bytes) {
        (
            balance(account),
            code_size(account) as u64,
            code_hash(account),
            code(account).into(),
        )
    }

    pub fn hashes(&self, number: U256, index: U256) -> (B256, B256) {
        (block_hash(number), blob_hash(index))
    }

    pub fn runs_own_code(&self) -> bool {
        keccak256(running_code()) == code_hash(this_address())
    }

    /// In hundreds of thousands, so that both languages agree.
    pub fn rough_gas(&self) -> u64 {
        gas_left() / 100_000
    }

    pub fn log_all(&mut self, topics: [B256; 4], data: Bytes) {
        let [a, b, c, d] = topics;
        log([], &data);
        log([a], &data);
        log([a, b], &data);
        log([a, b, c], &data);
        log([a, b, c, d], &data);
    }

    pub fn destroy(&mut self, heir: Address) {
        self_destruct(self, heir)
    }
}

/// It has no twin, since solc has no SLOTNUM.
#[storage]
pub struct SlotClock;

#[contract]
impl SlotClock {
    pub fn slot(&self) -> U256 {
        block_slot_number()
    }
}
