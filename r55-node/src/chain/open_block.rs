//! A block that transactions can run in: one that is being mined, replayed or only imagined.

use std::collections::BTreeMap;

use alloy_consensus::{
    Header, Receipt, Transaction, Typed2718,
    proofs::{calculate_receipt_root, calculate_transaction_root},
};
use alloy_eips::{eip2935, eip4788};
use alloy_primitives::{Address, B256, Sealable, U256, b256};
use r55::R55Evm;
use revm::{
    Database, DatabaseRef, ExecuteEvm,
    bytecode::Bytecode,
    context::{BlockEnv, CfgEnv, TxEnv, either::Either, result::ResultAndState},
    database::WrapDatabaseRef,
    handler::MainnetContext,
    state::AccountInfo,
};
use rpds::HashTrieMapSync;

use super::{Chain, History};
use crate::{
    Hardfork,
    block::{Block, Mined, SignedTransaction},
    error::ReadError,
    limits,
    refusal::Refusal,
    state::{Accounts, State},
};

const BEACON_ROOTS_CODE_HASH: B256 =
    b256!("0xf57acd40259872606d76197ef052f3d35588dadf919ee1f0e3cb9b62d3f4b02c");
const BLOCK_HASHES_CODE_HASH: B256 =
    b256!("0x6e49e66782037c0555897870e29fa5e552daf4719552131a0abce779daec0a5d");
/// How many entries each of the two system contracts keeps.
const RING_LENGTH: u64 = eip2935::HISTORY_SERVE_WINDOW as u64;

pub(crate) type Evm<'a> = R55Evm<WrapDatabaseRef<&'a OpenBlock>>;

#[derive(Clone)]
pub(crate) struct OpenBlock {
    pub(crate) header: Header,
    /// As the transactions so far have left it.
    pub(crate) state: State,
    pub(crate) chain_id: u64,
    pub(crate) hardfork: Hardfork,
    /// The most gas of a call, whatever a client makes the block's limit for it.
    pub(crate) call_gas_limit: u64,
    /// Block hashes that a client has made up.
    pub(crate) block_hashes: HashTrieMapSync<u64, B256>,
    pub(crate) blob_base_fee: Option<u128>,
    pub(crate) config: r55::Config,
    history: History,
    transactions: rpds::VectorSync<Mined>,
}

/// A transaction that failed, and the block as it was before it, from which it can run again.
#[derive(Clone)]
pub(crate) struct Failure {
    pub(crate) block: OpenBlock,
    pub(crate) transaction: TxEnv,
    /// `None` for a call or an estimate.
    pub(crate) hash: Option<B256>,
}

impl OpenBlock {
    pub(super) fn new(chain: &Chain, header: Header, state: State) -> Self {
        Self {
            header,
            state,
            chain_id: chain.id(),
            hardfork: chain.hardfork,
            call_gas_limit: chain.settings.gas_limit.max(limits::BLOCK_GAS),
            block_hashes: HashTrieMapSync::new_sync(),
            blob_base_fee: None,
            config: chain.config.clone(),
            history: chain.history.clone(),
            transactions: rpds::VectorSync::new_sync(),
        }
    }

    /// A block that starts on its parent's state.
    pub(crate) fn begin(chain: &Chain, header: Header, state: State) -> Result<Self, ReadError> {
        let mut block = Self::new(chain, header, state);
        block.write_system_contracts()?;
        Ok(block)
    }

    pub(crate) fn make_up_hashes(&mut self, hashes: BTreeMap<u64, B256>) {
        for (number, hash) in hashes {
            self.block_hashes.insert_mut(number, hash);
        }
    }

    pub(crate) fn gas_left(&self) -> u64 {
        self.header.gas_limit.saturating_sub(self.header.gas_used)
    }

    pub(crate) fn evm(&self) -> Evm<'_> {
        enter_evm(self, WrapDatabaseRef(self))
    }

    /// Runs a transaction and adds it to the block. If it fails, that is returned for the log.
    pub(crate) fn execute(
        &mut self,
        transaction: &SignedTransaction,
    ) -> Result<Option<Failure>, Refusal> {
        let mut evm = self.evm();
        let outcome = evm.transact(environment(transaction))?;
        let has_failed = !outcome.result.is_success() || evm.has_failed_frame();
        drop(evm);
        let failure = has_failed.then(|| Failure {
            block: self.clone(),
            transaction: environment(transaction),
            hash: Some(*transaction.tx_hash()),
        });
        self.include(transaction.clone(), outcome)?;
        Ok(failure)
    }

    /// Adds a transaction that has just run in [`Self::evm`].
    pub(crate) fn include(
        &mut self,
        transaction: SignedTransaction,
        ResultAndState { result, state }: ResultAndState,
    ) -> Result<(), ReadError> {
        self.state.commit(state)?;
        self.header.gas_used = self.header.gas_used.saturating_add(result.tx_gas_used());
        let is_success = result.is_success();
        let receipt = Receipt {
            status: is_success.into(),
            cumulative_gas_used: self.header.gas_used,
            logs: if is_success {
                result.into_logs()
            } else {
                Vec::new()
            },
        };
        self.transactions.push_back_mut(Mined {
            transaction,
            receipt,
        });
        Ok(())
    }

    /// The finished block, with its roots and its hash.
    pub(crate) fn seal(&self, parent_state: Option<Accounts>) -> Block {
        let transactions = Vec::from_iter(self.transactions.iter().cloned());
        let receipts = Vec::from_iter(transactions.iter().map(Mined::typed_receipt));
        let envelopes = Vec::from_iter(transactions.iter().map(|it| it.transaction.inner()));
        let mut header = Header {
            state_root: self.state.root(),
            transactions_root: calculate_transaction_root(&envelopes),
            receipts_root: calculate_receipt_root(&receipts),
            ..self.header.clone()
        };
        for receipt in &receipts {
            header.logs_bloom.accrue_bloom(receipt.logs_bloom());
        }
        Block {
            header: header.seal_slow(),
            chain_id: self.chain_id,
            parent_state,
            transactions,
        }
    }

    /// Stores what the system calls of EIP-4788 and EIP-2935 store. Running those would make a fork
    /// fetch each slot only to overwrite it.
    fn write_system_contracts(&mut self) -> Result<(), ReadError> {
        let header = &self.header;
        if let Some(root) = header.parent_beacon_block_root {
            let slot = header.timestamp % RING_LENGTH;
            let time = U256::from(header.timestamp).into();
            let slots = [(slot, time), (slot + RING_LENGTH, root)];
            let address = eip4788::BEACON_ROOTS_ADDRESS;
            (self.state).write_slots_of(address, BEACON_ROOTS_CODE_HASH, &slots)?;
        }
        if self.hardfork >= Hardfork::Prague {
            let slot = header.number.saturating_sub(1) % RING_LENGTH;
            let slots = [(slot, header.parent_hash)];
            let address = eip2935::HISTORY_STORAGE_ADDRESS;
            (self.state).write_slots_of(address, BLOCK_HASHES_CODE_HASH, &slots)?;
        }
        Ok(())
    }
}

/// An EVM with a block's rules and surroundings, over any database.
pub(crate) fn enter_evm<DB: Database>(block: &OpenBlock, database: DB) -> R55Evm<DB> {
    let header = &block.header;
    let mut surroundings = BlockEnv {
        number: U256::from(header.number),
        beneficiary: header.beneficiary,
        timestamp: U256::from(header.timestamp),
        gas_limit: header.gas_limit,
        basefee: header.base_fee_per_gas.unwrap_or_default(),
        difficulty: header.difficulty,
        prevrandao: Some(header.mix_hash),
        ..BlockEnv::default()
    };
    if let Some(blobs) = &mut surroundings.blob_excess_gas_and_price {
        blobs.blob_gasprice = block.blob_base_fee.unwrap_or(blobs.blob_gasprice);
    }
    let mut rules = CfgEnv::new_with_spec(block.hardfork.spec()).with_chain_id(block.chain_id);
    // As in anvil, a transaction may fill a block, and a contract may be a sender.
    rules.tx_gas_limit_cap = Some(u64::MAX);
    rules.disable_eip3607 = true;
    let context = MainnetContext::new(database, rules.spec);
    let context = context.with_block(surroundings).with_cfg(rules);
    R55Evm::with_config(context, block.config.clone())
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
        blob_hashes: transaction
            .blob_versioned_hashes()
            .unwrap_or_default()
            .into(),
        max_fee_per_blob_gas: transaction.max_fee_per_blob_gas().unwrap_or_default(),
    }
}

impl DatabaseRef for OpenBlock {
    type Error = ReadError;

    fn basic_ref(&self, address: Address) -> Result<Option<AccountInfo>, ReadError> {
        let account = self.state.account(address)?;
        if account.is_empty() {
            return Ok(None);
        }
        let code = self.state.code(account.code_hash)?;
        let info = AccountInfo::new(account.balance, account.nonce, account.code_hash, code);
        Ok(Some(info))
    }

    fn code_by_hash_ref(&self, hash: B256) -> Result<Bytecode, ReadError> {
        self.state.code(hash)
    }

    fn storage_ref(&self, address: Address, slot: U256) -> Result<U256, ReadError> {
        self.state.storage(address, slot)
    }

    fn block_hash_ref(&self, number: u64) -> Result<B256, ReadError> {
        match self.block_hashes.get(&number) {
            Some(hash) => Ok(*hash),
            None => self.history.block_hash(number),
        }
    }
}
