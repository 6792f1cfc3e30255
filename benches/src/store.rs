//! State for programs in assembly, in a database of either kind.

use crate::assembly::{Code, FIRST, address};
use r55::revm::bytecode::JumpTable;
use r55::revm::primitives::{Address, B256, U256};
use r55::revm::{
    Database, DatabaseRef, bytecode::Bytecode, database::InMemoryDB, state::AccountInfo,
};
use std::convert::Infallible;

/// Contracts at the addresses from [`FIRST`] on, and their parts.
#[derive(Default)]
pub struct State {
    accounts: InMemoryDB,
    count: u64,
}

impl State {
    pub fn add(&mut self, code: impl Into<Code>) {
        let Code { image, parts } = code.into();
        for (address, code) in parts
            .into_iter()
            .chain([(address(FIRST + self.count), image)])
        {
            let account = AccountInfo::default().with_code(Bytecode::new_raw(code.into()));
            self.accounts.insert_account_info(address, account);
        }
        self.count += 1;
    }
}

/// What a database does with code when it is read.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    Shares,
    /// It copies the code and the table of jumps that was saved with it, as reth's does.
    Copies,
    /// It copies the code, and has revm look for EVM jumps in it again.
    Analyses,
}

#[derive(Clone, Copy)]
pub struct Store<'a> {
    pub state: &'a State,
    pub reading: Reading,
}

impl Database for Store<'_> {
    type Error = Infallible;

    fn basic(&mut self, address: Address) -> Result<Option<AccountInfo>, Infallible> {
        let account = self.state.accounts.basic_ref(address)?;
        Ok(account.map(AccountInfo::without_code))
    }

    fn code_by_hash(&mut self, hash: B256) -> Result<Bytecode, Infallible> {
        let code = self.state.accounts.code_by_hash_ref(hash)?;
        Ok(match (self.reading, code.legacy_jump_table()) {
            (Reading::Copies, Some(jumps)) => {
                let bytes = code.bytes_slice().to_vec().into();
                let jumps = JumpTable::from_slice(jumps.as_slice(), jumps.len());
                #[allow(unsafe_code)]
                // SAFETY: these are copies of the padded code and the table that revm has made.
                unsafe {
                    Bytecode::new_analyzed(bytes, code.len(), jumps)
                }
            }
            (Reading::Analyses, _) => Bytecode::new_raw(code.original_byte_slice().to_vec().into()),
            _ => code,
        })
    }

    fn storage(&mut self, address: Address, slot: U256) -> Result<U256, Infallible> {
        self.state.accounts.storage_ref(address, slot)
    }

    fn block_hash(&mut self, number: u64) -> Result<B256, Infallible> {
        self.state.accounts.block_hash_ref(number)
    }
}
