//! What a contract can ask about its call, its transaction, its block and other accounts.
//!
//! Each function costs the gas of the EVM opcodes that Solidity would use for it.

use alloc::vec::Vec;

use alloy_primitives::{Address, B256, U256};

use crate::buffer::scratch;
use crate::entry::Lock;
use crate::frame_data::Data;
use crate::storage::Storage;
use crate::sys::{self, Syscall, ecall, filled};

macro_rules! getters {
    ($($(#[$doc:meta])* fn $name:ident($($arg:ident: $arg_ty:ty)?) -> $ty:ty = $syscall:ident;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub fn $name($($arg: $arg_ty)?) -> $ty {
            // SAFETY: the syscall reads its argument, if it has one, and fills the result.
            unsafe { filled(|out| ecall!(Syscall::$syscall, $(&$arg,)? out)) }
        }
    )*};
}

getters! {
    /// `address(this)`
    fn this_address() -> Address = Address;
    /// `address(this).balance`
    fn this_balance() -> U256 = SelfBalance;
    /// `msg.sender`
    fn msg_sender() -> Address = Caller;
    /// `msg.value`
    fn msg_value() -> U256 = CallValue;
    /// `tx.origin`
    fn tx_origin() -> Address = Origin;
    /// `tx.gasprice`
    fn tx_gas_price() -> U256 = GasPrice;
    /// `block.coinbase`
    fn block_coinbase() -> Address = Coinbase;
    /// `block.timestamp`
    fn block_timestamp() -> U256 = Timestamp;
    /// `block.number`
    fn block_number() -> U256 = Number;
    /// `block.prevrandao`
    fn block_prevrandao() -> U256 = PrevRandao;
    /// `block.gaslimit`
    fn block_gas_limit() -> U256 = GasLimit;
    /// `block.basefee`
    fn block_base_fee() -> U256 = BaseFee;
    /// `block.blobbasefee`
    fn block_blob_base_fee() -> U256 = BlobBaseFee;
    /// The beacon chain's slot for this block, on forks that have `SLOTNUM`.
    fn block_slot_number() -> U256 = SlotNum;
    /// `block.chainid`
    fn chain_id() -> U256 = ChainId;
    /// `account.balance`
    fn balance(account: Address) -> U256 = Balance;
    /// The address from this call's latest deployment, or zero if that failed or there was none.
    fn last_created_address() -> Address = ReturnCreateAddress;
}

macro_rules! hashes {
    ($($(#[$doc:meta])* fn $name:ident($arg:ident: $arg_ty:ty) = $syscall:ident;)*) => {$(
        $(#[$doc])*
        pub fn $name($arg: $arg_ty) -> B256 {
            // SAFETY: the syscall reads its argument and fills one word.
            unsafe { filled::<U256>(|out| ecall!(Syscall::$syscall, &$arg, out)) }.into()
        }
    )*};
}

hashes! {
    /// `blockhash(number)`
    fn block_hash(number: U256) = BlockHash;
    /// `blobhash(index)`
    fn blob_hash(index: U256) = BlobHash;
    /// `account.codehash`
    fn code_hash(account: Address) = ExtCodeHash;
}

/// `gasleft()`
pub fn gas_left() -> u64 {
    // SAFETY: the syscall touches no memory.
    unsafe { ecall!(Syscall::Gas) as u64 }
}

/// `account.code.length`
#[inline(always)]
pub fn code_size(account: Address) -> usize {
    // SAFETY: the syscall reads one address.
    unsafe { ecall!(Syscall::ExtCodeSize, &account) }
}

/// `account.code`
pub fn code(account: Address) -> Vec<u8> {
    let mut code = scratch(code_size(account));
    // SAFETY: the syscall reads one address and fills `code`.
    unsafe {
        ecall!(
            Syscall::ExtCodeCopy,
            &account,
            code.as_mut_ptr(),
            0usize,
            code.len()
        )
    };
    code
}

/// `msg.data`
pub fn msg_data() -> Vec<u8> {
    Data::Call.to_vec()
}

/// The code that is running; in a constructor, the creation data.
pub fn running_code() -> Vec<u8> {
    Data::Code.to_vec()
}

/// What the latest call returned or reverted with.
pub fn return_data() -> Vec<u8> {
    Data::Return.to_vec()
}

/// `selfdestruct(beneficiary)`
pub fn self_destruct(_needs_mut_self: &mut impl Storage, beneficiary: Address) -> ! {
    Lock::release();
    sys::exit(Syscall::SelfDestruct, beneficiary.as_slice())
}
