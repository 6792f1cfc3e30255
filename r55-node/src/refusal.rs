//! Why a request fails. Clients match on these codes and words, so they follow anvil and geth.

use alloy_primitives::{Address, B256, Bytes};
use alloy_sol_types::{Panic, Revert, SolError};
use r55::Fault;
use revm::context::result::{EVMError, HaltReason, InvalidTransaction};

use crate::error::ReadError;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Refusal {
    #[error("execution reverted{}", revert_reason(.0))]
    Reverted(Bytes),
    #[error("EVM error {0:?}{cause}", cause = .1.as_ref().map(|fault| format!(": {fault}")).unwrap_or_default())]
    Halted(HaltReason, Option<Fault>),
    #[error("out of gas: gas required exceeds allowance: {0}")]
    OutOfGas(u64),
    #[error("{}", rejection(.0))]
    Rejected(InvalidTransaction),
    #[error("insufficient funds for gas * price + value")]
    InsufficientFunds,
    #[error("transaction already imported")]
    AlreadyQueued,
    #[error("replacement transaction underpriced")]
    Underpriced,
    #[error("transaction underpriced: the node's minimum gas price is {0}")]
    BelowMinimumPrice(u64),
    #[error("transaction type not supported: this node has no blobs")]
    Blobs,
    #[error("transaction {0} was queued, and waits for an earlier nonce")]
    NotMinedYet(B256),
    #[error("transaction {0} is in the pool, and was not mined in time")]
    NotMinedInTime(B256),
    #[error("no signer available for {0}")]
    NoSigner(Address),
    #[error("block not found: the latest is {0}")]
    UnknownBlock(u64),
    #[error("transaction {0} not found")]
    UnknownTransaction(B256),
    #[error("filter not found")]
    UnknownFilter,
    #[error("timestamp {wanted} is lower than the previous block's timestamp {previous}")]
    TimestampInPast { wanted: u64, previous: u64 },
    #[error("invalid params: {0}")]
    InvalidParams(String),
    #[error("limit exceeded: more than {0} {1}")]
    Limit(u64, &'static str),
    #[error("resource not found: {0}")]
    NotFound(&'static str),
    /// With one of the codes that `eth_simulateV1` has for itself.
    #[error("{1}")]
    Simulation(i32, String),
    #[error("{0}")]
    Read(#[from] ReadError),
    #[error("{0}")]
    Internal(String),
}

impl Refusal {
    pub(crate) fn invalid(cause: impl ToString) -> Self {
        Self::InvalidParams(cause.to_string())
    }

    pub(crate) fn internal(cause: impl ToString) -> Self {
        Self::Internal(cause.to_string())
    }

    pub(crate) fn unless_within(
        amount: usize,
        limit: usize,
        what: &'static str,
    ) -> Result<(), Self> {
        if amount > limit {
            return Err(Self::Limit(limit as u64, what));
        }
        Ok(())
    }

    /// Whether the transaction was valid and ran, and its code failed.
    pub(crate) fn is_of_the_contract(&self) -> bool {
        matches!(
            self,
            Self::Reverted(_) | Self::Halted(..) | Self::OutOfGas(_)
        )
    }

    /// What goes with the error, for programs to read.
    pub(crate) fn data(&self) -> Option<Bytes> {
        match self {
            Self::Reverted(data) => Some(data.clone()),
            Self::NotMinedYet(hash) | Self::NotMinedInTime(hash) => Some((*hash).into()),
            _ => None,
        }
    }

    pub(crate) fn code(&self) -> i32 {
        match self {
            Self::Reverted(_) => 3,
            // EIP-7966's code for a transaction that is accepted but has no receipt yet.
            Self::NotMinedYet(_) | Self::NotMinedInTime(_) => 4,
            Self::NotFound(_) => -32001,
            Self::Simulation(code, _) => *code,
            Self::UnknownFilter
            | Self::UnknownTransaction(_)
            | Self::Rejected(
                InvalidTransaction::CallGasCostMoreThanGasLimit { .. }
                | InvalidTransaction::GasFloorMoreThanGasLimit { .. }
                | InvalidTransaction::CallerGasLimitMoreThanBlock,
            ) => -32000,
            Self::OutOfGas(_)
            | Self::Rejected(_)
            | Self::InsufficientFunds
            | Self::AlreadyQueued
            | Self::Underpriced
            | Self::BelowMinimumPrice(_)
            | Self::Blobs => -32003,
            Self::Limit(..) => -32005,
            Self::NoSigner(_)
            | Self::UnknownBlock(_)
            | Self::TimestampInPast { .. }
            | Self::InvalidParams(_) => -32602,
            Self::Halted(..) | Self::Read(_) | Self::Internal(_) => -32603,
        }
    }
}

impl From<EVMError<ReadError>> for Refusal {
    fn from(error: EVMError<ReadError>) -> Self {
        match error {
            EVMError::Transaction(
                InvalidTransaction::LackOfFundForMaxFee { .. }
                | InvalidTransaction::OverflowPaymentInTransaction,
            ) => Self::InsufficientFunds,
            EVMError::Transaction(
                reason @ (InvalidTransaction::Eip2930NotSupported
                | InvalidTransaction::Eip1559NotSupported
                | InvalidTransaction::Eip7702NotSupported),
            ) => Self::invalid(format!("{reason} by this chain's hardfork")),
            EVMError::Transaction(reason) => Self::Rejected(reason),
            EVMError::Database(unreadable) => Self::Read(unreadable),
            other => Self::internal(other),
        }
    }
}

fn revert_reason(data: &[u8]) -> String {
    Revert::abi_decode(data)
        .map(|revert| format!(": {}", revert.reason))
        .or_else(|_| Panic::abi_decode(data).map(|panic| format!(": {panic}")))
        .unwrap_or_default()
}

fn rejection(reason: &InvalidTransaction) -> String {
    use InvalidTransaction::*;
    match reason {
        NonceTooLow { tx, state } => format!("nonce too low: next nonce {state}, tx nonce {tx}"),
        CallGasCostMoreThanGasLimit {
            initial_gas: needed,
            gas_limit,
        }
        | GasFloorMoreThanGasLimit {
            gas_floor: needed,
            gas_limit,
        } => format!("intrinsic gas too low: have {gas_limit}, want {needed}"),
        CallerGasLimitMoreThanBlock => "intrinsic gas too high: exceeds block gas limit".into(),
        GasPriceLessThanBasefee => "max fee per gas less than block base fee".into(),
        PriorityFeeGreaterThanMaxFee => {
            "max priority fee per gas higher than max fee per gas".into()
        }
        InvalidChainId => "invalid chain id for signer".into(),
        RejectCallerWithCode => "sender not an eoa".into(),
        CreateInitCodeSizeLimit => "max initcode size exceeded".into(),
        other => other.to_string(),
    }
}
