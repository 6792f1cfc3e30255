//! An EVM over the chain at any block.

use std::convert::Infallible;

use alloy_consensus::{Header, Transaction, Typed2718};
use alloy_primitives::{Address, B256, U256};
use r55::R55Evm;
use revm::{
    DatabaseRef,
    bytecode::Bytecode,
    context::{BlockEnv, TxEnv, either::Either},
    database::WrapDatabaseRef,
    handler::MainnetContext,
    primitives::hardfork::SpecId,
    state::AccountInfo,
};

use super::{AccountState, Chain, SignedTransaction};

pub(crate) type Evm<'a> = R55Evm<WrapDatabaseRef<StateAt<'a>>>;

/// The state at the end of a block.
#[derive(Clone, Copy)]
pub(crate) struct StateAt<'a> {
    chain: &'a Chain,
    block: u64,
}

impl Chain {
    /// An EVM that runs in the block with this header, on the state at the end of block `state`.
    ///
    /// A mined transaction runs again as it did, given its header and its parent's number.
    pub(crate) fn evm(&self, header: &Header, state: u64) -> Evm<'_> {
        let database = WrapDatabaseRef(StateAt {
            chain: self,
            block: state,
        });
        let mut context = MainnetContext::new(database, SpecId::OSAKA).with_block(BlockEnv {
            number: U256::from(header.number),
            beneficiary: header.beneficiary,
            timestamp: U256::from(header.timestamp),
            gas_limit: header.gas_limit,
            basefee: header.base_fee_per_gas.unwrap_or_default(),
            prevrandao: Some(header.mix_hash),
            ..BlockEnv::default()
        });
        context.cfg.chain_id = self.id;
        // As in anvil, a transaction may fill a block, and a contract may be a sender.
        context.cfg.tx_gas_limit_cap = Some(u64::MAX);
        context.cfg.disable_eip3607 = true;
        R55Evm::with_config(context, self.config.clone())
    }
}

pub(crate) fn environment(transaction: &SignedTransaction) -> TxEnv {
    let authorizations = transaction.authorization_list().unwrap_or_default();
    TxEnv {
        tx_type: transaction.ty(),
        caller: transaction.signer(),
        gas_limit: transaction.gas_limit(),
        gas_price: transaction.max_fee_per_gas(),
        gas_priority_fee: transaction.max_priority_fee_per_gas(),
        kind: transaction.kind(),
        value: transaction.value(),
        data: transaction.input().clone(),
        nonce: transaction.nonce(),
        chain_id: transaction.chain_id(),
        access_list: transaction.access_list().cloned().unwrap_or_default(),
        authorization_list: authorizations.iter().cloned().map(Either::Left).collect(),
        ..TxEnv::default()
    }
}

impl DatabaseRef for StateAt<'_> {
    type Error = Infallible;

    fn basic_ref(&self, address: Address) -> Result<Option<AccountInfo>, Infallible> {
        let state = &self.chain.state;
        let account = state.account(address, self.block);
        Ok((account != AccountState::default()).then(|| {
            let code = state.code(account.code_hash);
            AccountInfo::new(account.balance, account.nonce, account.code_hash, code)
        }))
    }

    fn code_by_hash_ref(&self, hash: B256) -> Result<Bytecode, Infallible> {
        Ok(self.chain.state.code(hash))
    }

    fn storage_ref(&self, address: Address, slot: U256) -> Result<U256, Infallible> {
        Ok(self.chain.state.storage(address, slot, self.block))
    }

    fn block_hash_ref(&self, number: u64) -> Result<B256, Infallible> {
        let block = self.chain.block(number);
        Ok(block.map_or(B256::ZERO, |block| block.header.hash()))
    }
}
