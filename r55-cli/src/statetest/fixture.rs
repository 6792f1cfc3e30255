//! A state test as its JSON has it, and as revm wants it.

use std::collections::BTreeMap;

use alloy_primitives::{Address, B256, Bytes, TxKind, U64, U256};
use anyhow::Context;
use r55::revm::context::transaction::{AccessList, Authorization, SignedAuthorization};
use r55::revm::context::{BlockEnv, CfgEnv, TxEnv, either::Either};
use r55::revm::{bytecode::Bytecode, database::CacheState, state::AccountInfo};
use serde::Deserialize;

#[derive(Deserialize)]
pub(super) struct Test {
    env: Env,
    pre: BTreeMap<Address, Account>,
    transaction: Transactions,
    /// By the name of their fork.
    pub(super) post: BTreeMap<String, Vec<Case>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Case {
    pub(super) indexes: Indexes,
    pub(super) hash: B256,
    pub(super) logs: B256,
    pub(super) expect_exception: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct Indexes {
    pub(super) data: usize,
    pub(super) gas: usize,
    pub(super) value: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Env {
    current_coinbase: Address,
    current_gas_limit: U64,
    current_number: U256,
    current_timestamp: U256,
    current_difficulty: Option<U256>,
    current_base_fee: Option<U64>,
    current_random: Option<U256>,
    current_excess_blob_gas: Option<U64>,
    slot_number: Option<U64>,
}

#[derive(Deserialize)]
struct Account {
    balance: U256,
    nonce: U64,
    code: Bytes,
    storage: BTreeMap<U256, U256>,
}

/// Each case picks its data, gas and value from these. Numbers are text, since some cases have one
/// that is too large on purpose.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Transactions {
    data: Vec<Bytes>,
    gas_limit: Vec<String>,
    value: Vec<String>,
    nonce: String,
    sender: Address,
    /// Empty for a creation.
    to: Option<String>,
    chain_id: Option<String>,
    gas_price: Option<String>,
    max_fee_per_gas: Option<String>,
    max_priority_fee_per_gas: Option<String>,
    max_fee_per_blob_gas: Option<String>,
    #[serde(default)]
    blob_versioned_hashes: Vec<B256>,
    #[serde(default)]
    access_lists: Vec<Option<AccessList>>,
    authorization_list: Option<Vec<Authorisation>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Authorisation {
    chain_id: U256,
    address: Address,
    nonce: U64,
    y_parity: Option<U256>,
    v: Option<U256>,
    r: U256,
    s: U256,
}

impl Test {
    pub(super) fn state(&self) -> CacheState {
        let mut state = CacheState::new();
        for (&address, account) in &self.pre {
            let code = Bytecode::new_raw_checked(account.code.clone());
            let code = code.unwrap_or_else(|_| Bytecode::new_legacy(account.code.clone()));
            let info =
                AccountInfo::new(account.balance, account.nonce.to(), code.hash_slow(), code);
            let storage = account.storage.clone().into_iter().collect();
            state.insert_account_with_storage(address, info, storage);
        }
        state
    }

    pub(super) fn coinbase(&self) -> Address {
        self.env.current_coinbase
    }

    pub(super) fn has_storage_without_contract(&self) -> bool {
        let mut accounts = self.pre.values();
        accounts.any(|it| it.nonce.is_zero() && it.code.is_empty() && !it.storage.is_empty())
    }

    pub(super) fn block(&self, cfg: &CfgEnv) -> BlockEnv {
        let env = &self.env;
        let mut block = BlockEnv {
            number: env.current_number,
            beneficiary: env.current_coinbase,
            timestamp: env.current_timestamp,
            gas_limit: env.current_gas_limit.to(),
            basefee: env.current_base_fee.unwrap_or_default().to(),
            difficulty: env.current_difficulty.unwrap_or_default(),
            prevrandao: Some(env.current_random.unwrap_or_default().into()),
            slot_num: env.slot_number.unwrap_or_default().to(),
            ..BlockEnv::default()
        };
        let excess = env.current_excess_blob_gas.unwrap_or_default().to();
        block.set_blob_excess_gas_and_price(excess, cfg.blob_base_fee_update_fraction());
        block
    }

    /// The inner error says why no block could hold this transaction.
    pub(super) fn transaction(&self, at: &Indexes) -> anyhow::Result<Result<TxEnv, String>> {
        let all = &self.transaction;
        let parts =
            (all.data.get(at.data).zip(all.gas_limit.get(at.gas))).zip(all.value.get(at.value));
        let ((data, gas_limit), value) = parts.context("its indexes are out of range")?;
        let kind = match all.to.as_deref().filter(|to| !to.is_empty()) {
            Some(to) => TxKind::Call(to.parse().context("its \"to\" is no address")?),
            None => TxKind::Create,
        };
        let access_list = all.access_lists.get(at.data).cloned().flatten();
        let authorisations = all.authorization_list.iter().flatten();
        let tx_type = match all {
            _ if all.authorization_list.is_some() => 4,
            _ if all.max_fee_per_blob_gas.is_some() => 3,
            _ if all.max_fee_per_gas.is_some() => 2,
            _ => access_list.is_some().into(),
        };
        if tx_type >= 3 && kind.is_create() {
            return Ok(Err("this type of transaction cannot create".into()));
        }
        let price = all.gas_price.as_ref().or(all.max_fee_per_gas.as_ref());
        let transaction = || {
            Ok(TxEnv {
                tx_type,
                caller: all.sender,
                kind,
                data: data.clone(),
                gas_limit: number(gas_limit)?,
                value: number(value)?,
                nonce: number(&all.nonce)?,
                chain_id: Some(all.chain_id.as_ref().map_or(Ok(1), number)?),
                gas_price: price.map_or(Ok(0), number)?,
                gas_priority_fee: all
                    .max_priority_fee_per_gas
                    .as_ref()
                    .map(number)
                    .transpose()?,
                max_fee_per_blob_gas: all.max_fee_per_blob_gas.as_ref().map_or(Ok(0), number)?,
                blob_hashes: all.blob_versioned_hashes.clone(),
                access_list: access_list.unwrap_or_default(),
                authorization_list: authorisations.map(|it| Either::Left(it.signed())).collect(),
            })
        };
        Ok(transaction())
    }
}

impl Authorisation {
    fn signed(&self) -> SignedAuthorization {
        let unsigned = Authorization {
            chain_id: self.chain_id,
            address: self.address,
            nonce: self.nonce.to(),
        };
        let parity = self.y_parity.or(self.v).unwrap_or_default();
        SignedAuthorization::new_unchecked(unsigned, parity.saturating_to(), self.r, self.s)
    }
}

fn number<T: TryFrom<U256>>(text: &(impl AsRef<str> + ?Sized)) -> Result<T, String> {
    let text = text.as_ref();
    let number = text.parse::<U256>().ok().and_then(|it| it.try_into().ok());
    number.ok_or_else(|| format!("{text:?} does not fit its field"))
}
