//! What a contract can ask about its call, its transaction, its block and other accounts.
//!
//! Each function costs the gas of the EVM opcodes that Solidity would use for it.

use alloy_primitives::{Address, B256};

pub use crate::env::{
    block_coinbase, code, code_hash, code_size, gas_left, last_created_address, msg_data,
    msg_sender, return_data, running_code, self_destruct, this_address, tx_origin,
};
use crate::num::U256;

macro_rules! numbers {
    ($($(#[$doc:meta])* fn $name:ident($($account:ident)?);)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub fn $name($($account: Address)?) -> U256 {
            U256::from_alloy(crate::env::$name($($account)?))
        }
    )*};
}

numbers! {
    /// `address(this).balance`
    fn this_balance();
    /// `msg.value`
    fn msg_value();
    /// `tx.gasprice`
    fn tx_gas_price();
    /// `block.timestamp`
    fn block_timestamp();
    /// `block.number`
    fn block_number();
    /// `block.prevrandao`
    fn block_prevrandao();
    /// `block.gaslimit`
    fn block_gas_limit();
    /// `block.basefee`
    fn block_base_fee();
    /// `block.blobbasefee`
    fn block_blob_base_fee();
    /// The beacon chain's slot for this block, on forks that have `SLOTNUM`.
    fn block_slot_number();
    /// `block.chainid`
    fn chain_id();
    /// `account.balance`
    fn balance(account);
}

/// `blockhash(number)`
pub fn block_hash(number: U256) -> B256 {
    crate::env::block_hash(number.into())
}

/// `blobhash(index)`
pub fn blob_hash(index: U256) -> B256 {
    crate::env::blob_hash(index.into())
}
