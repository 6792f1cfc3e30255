//! One part of a large contract, and the transaction that deploys it.

use alloy_primitives::{Address, B256, address, keccak256};

/// A piece of a large contract, which lies in an account of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    pub(crate) code: Vec<u8>,
}

impl Part {
    /// The deterministic deployment proxy, which has this address on most chains.
    pub const DEPLOYER: Address = address!("0x4e59b44847b379578588920cA78FbF26c0B4956C");
    const SALT: B256 = B256::ZERO;

    /// The code of its account.
    pub fn code(&self) -> &[u8] {
        &self.code
    }

    /// The hash of that.
    pub fn code_hash(&self) -> B256 {
        keccak256(&self.code)
    }

    /// Where the contract looks for it.
    pub fn address(&self) -> Address {
        Self::DEPLOYER.create2_from_code(Self::SALT, self.init_code())
    }

    /// The calldata with which [`Self::DEPLOYER`] puts it there.
    pub fn deployment(&self) -> Vec<u8> {
        [&Self::SALT[..], &self.init_code()].concat()
    }

    fn init_code(&self) -> Vec<u8> {
        let [high, low] = (self.code.len() as u16).to_be_bytes();
        // PUSH2 len; DUP1; PUSH1 12; PUSH1 0; CODECOPY; PUSH1 0; RETURN
        let copier = [
            0x61, high, low, 0x80, 0x60, 12, 0x60, 0, 0x39, 0x60, 0, 0xF3,
        ];
        [&copier, &self.code[..]].concat()
    }

    pub(crate) fn table_entry(&self) -> Vec<u8> {
        [&self.address()[..], &self.code_hash()[..]].concat()
    }
}
