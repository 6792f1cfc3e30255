//! What a node is given, and what it answers.

use std::fmt;

use alloy_consensus::{Receipt, TxEip1559};
use alloy_primitives::{Address, B256, Bytes, U256};
use r55::revm::context::result::{ExecutionResult, HaltReason, InvalidTransaction};
use r55::revm::context::{BlockEnv, CfgEnv};
use r55::revm::primitives::hardfork::SpecId;

use super::act::{Act, Verdict};
use super::timeline::{Code, Time};

pub(super) const BASE_FEE: u64 = 7;

pub(super) fn chain_rules() -> CfgEnv {
    CfgEnv::new_with_spec(SpecId::OSAKA)
}

pub(super) fn environment(time: Time) -> BlockEnv {
    BlockEnv {
        number: U256::from(time.number),
        timestamp: U256::from(time.timestamp),
        beneficiary: Address::repeat_byte(0xCB),
        basefee: BASE_FEE,
        gas_limit: 100_000_000,
        ..BlockEnv::default()
    }
}

/// Unlike a real block, it may hold invalid transactions, which each node must find and pass over.
pub(super) struct Block {
    pub time: Time,
    pub beacon_root: B256,
    pub transactions: Vec<Transaction>,
}

pub(super) struct Transaction {
    pub sender: Address,
    pub body: TxEip1559,
    pub act: Act,
    pub code: Code,
    /// Whether its gas limit is random, and so may be too low.
    pub is_starved: bool,
}

impl fmt::Display for Transaction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (act, code, body) = (self.act, self.code, &self.body);
        let (to, gas) = (body.to, body.gas_limit);
        write!(f, "{act:?} of {code:?} code, to {to:?} with {gas} gas")
    }
}

pub(super) type Outcome = Result<Executed, InvalidTransaction>;

#[derive(Debug, PartialEq)]
pub(super) struct Executed {
    pub receipt: Receipt,
    pub gas: u64,
    pub output: Bytes,
    pub halt: Option<HaltReason>,
}

impl Executed {
    pub(super) fn new(receipt: Receipt, result: ExecutionResult) -> Self {
        Self {
            receipt,
            gas: result.tx_gas_used(),
            output: result.output().cloned().unwrap_or_default(),
            halt: match result {
                ExecutionResult::Halt { reason, .. } => Some(reason),
                _ => None,
            },
        }
    }
}

/// A contract that calls or deploys for the sender reports a failure by a first word of zero.
pub(super) fn verdict_of(outcome: &Outcome) -> Verdict {
    match outcome {
        Err(_) => Verdict::Invalid,
        Ok(it) if !it.receipt.status.coerce_status() => Verdict::Refused,
        Ok(it) if it.output.starts_with(&[0; 32]) => Verdict::Refused,
        Ok(_) => Verdict::Worked,
    }
}
