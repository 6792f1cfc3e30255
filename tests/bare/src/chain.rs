//! The chain that the fixtures were recorded on. `r55::testing` needs `std`, so it cannot serve.

use alloc::{string::ToString, vec::Vec};
use core::{fmt::Debug, str::FromStr};

use r55::R55Evm;
use r55::revm::{
    ExecuteCommitEvm,
    bytecode::Bytecode,
    context::{BlockEnv, TxEnv, result::ExecutionResult},
    database::InMemoryDB,
    handler::MainnetContext,
    primitives::{Address, Bytes, U256, address, eip7825::TX_GAS_LIMIT_CAP, hardfork::SpecId},
    state::AccountInfo,
};
use serde_json::{Value, json};

const SENDER: Address = address!("0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266");

pub(crate) struct Chain {
    evm: R55Evm<InMemoryDB>,
    nonce: u64,
}

impl Chain {
    pub(crate) fn new(contracts: impl Iterator<Item = (Address, Bytes)>) -> Self {
        let mut state = InMemoryDB::default();
        let funded = |wei: u128| AccountInfo::from_balance(U256::from(wei));
        state.insert_account_info(SENDER, funded(10u128.pow(24)));
        for (address, code) in contracts {
            state.insert_account_info(address, funded(1000).with_code(Bytecode::new_legacy(code)));
        }
        let mut block = BlockEnv {
            number: U256::from(1000),
            timestamp: U256::from(1_700_000_000),
            beneficiary: Address::repeat_byte(0xCB),
            prevrandao: Some([7; 32].into()),
            gas_limit: 40_000_000,
            basefee: 0,
            ..BlockEnv::default()
        };
        block.set_blob_excess_gas_and_price(0, 1);
        let evm = R55Evm::new(MainnetContext::new(state, SpecId::OSAKA).with_block(block));
        Self { evm, nonce: 0 }
    }

    /// Runs a call or a creation, and gives its outcome in the fixtures' form.
    pub(crate) fn send(&mut self, to: Option<Address>, data: Bytes) -> Value {
        let transaction = TxEnv {
            caller: SENDER,
            kind: to.into(),
            data,
            nonce: self.nonce,
            gas_limit: TX_GAS_LIMIT_CAP,
            ..TxEnv::default()
        };
        self.nonce += 1;
        outcome(&self.evm.transact_commit(transaction).unwrap())
    }
}

fn outcome(result: &ExecutionResult) -> Value {
    let status = match result {
        ExecutionResult::Success { .. } => "success",
        ExecutionResult::Revert { .. } => "revert",
        ExecutionResult::Halt { .. } => "halt",
    };
    let logs = result.logs().iter().map(|log| {
        json!({
            "address": log.address.to_string(),
            "topics": Vec::from_iter(log.topics().iter().map(ToString::to_string)),
            "data": log.data.data.to_string(),
        })
    });
    json!({
        "status": status,
        "gas": result.tx_gas_used(),
        "output": result.output().cloned().unwrap_or_default().to_string(),
        "logs": Vec::from_iter(logs),
    })
}

pub(crate) fn parse<T: FromStr<Err: Debug>>(text: &Value) -> T {
    text.as_str().unwrap().parse().unwrap()
}
